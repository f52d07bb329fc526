// Each operation is one script, so it is atomic and takes one round trip. A reply starts with `yes`
// or `no` and a space: the Upstash client parses whatever looks like JSON, and this never does.

/**
 * Clients send a command again when its reply is lost. A script that changes something leaves its
 * reply for a minute under KEYS[2], a name used for that one call, and a repeat gets the same reply.
 */
const once = `
local receipt = redis.call('GET', KEYS[2])
if receipt then return receipt end
local function done(reply)
  redis.call('SET', KEYS[2], reply, 'EX', 60)
  return reply
end`

/** `advance` and `spend` of counter.ts, step for step. */
const count = `${once}
local now, span, cost = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
local limit, grant = tonumber(ARGV[4]), tonumber(ARGV[5])
local tail, peek = ARGV[6] == 'sliding' and span or 0, ARGV[7] == 'peek'

local stored = redis.call('GET', KEYS[1]) or ''
local format = string.match(stored, '^v(%d+) ')
if format and format ~= '1' then return 'no ' .. stored end
local count, previous, granted, ends, owner =
  string.match(stored, '^v1 counter (%d+) (%d+) (%d+) (%d+) (.*)$')
if count then
  count, previous, granted, ends = tonumber(count), tonumber(previous), tonumber(granted), tonumber(ends)
end
if not count or now >= ends + tail then
  count, previous, granted, ends, owner = 0, 0, 0, now + span, ARGV[8]
elseif now >= ends then
  count, previous, granted, ends = 0, math.max(0, count - granted), 0, ends + span
end
local function record()
  return string.format('v1 counter %.0f %.0f %.0f %.0f ', count, previous, granted, ends) .. owner
end

local used = count + math.floor(previous * math.min(ends - now, span) / span)
if cost > 0 and used + cost > limit + granted + grant then return 'no ' .. record() end
if peek or cost + grant == 0 then return 'yes ' .. record() end
count, granted = count + cost, granted + grant
redis.call('SET', KEYS[1], record(), 'PX', string.format('%.0f', ends + tail - now))
return done('yes ' .. record())`

export const scripts = {
  get: `return 'yes ' .. (redis.call('GET', KEYS[1]) or '')`,
  set: `redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2]) return 'yes '`,
  add: `${once}
if redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2], 'NX') then return done('yes ') end
return 'no '`,
  delete: `${once}
redis.call('DEL', KEYS[1])
return done('yes ')`,
  count,
}
