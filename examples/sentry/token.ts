// Prints a token to try the app with: npm run token -- ada
import { createJwt } from 'dunder/auth'

process.loadEnvFile('.dev.vars')
const [, , sub = 'ada'] = process.argv
const jwt = createJwt({ secret: process.env.JWT_SECRET ?? '' })
console.log(await jwt.issue({ sub }))
