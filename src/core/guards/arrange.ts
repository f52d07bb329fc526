import type { ChainStep } from '../contracts.ts'
import { type GuardDefinition, isGuard } from './definition.ts'
import { checkStep, rememberContextStep, repeatStep, withNeeds } from './steps.ts'

/**
 * Gives the guards that a chain lists their places. Each runs once, as early as it was listed, but
 * after the guards that it needs and after the `enter()` of the file that it is `at`.
 */
export function arrangeGuards(steps: readonly ChainStep[], file: string): ChainStep[] {
  const listed = steps.flatMap(({ guard }) => (isGuard(guard) ? withNeeds(guard) : []))
  const arranged: ChainStep[] = []
  const entered = new Set<string | undefined>([undefined])
  const placed = new Set<GuardDefinition>()
  /** The guards whose values no other step can have replaced. */
  const fresh = new Set<GuardDefinition>()
  let waiting: GuardDefinition[] = []

  const isReadLater = (guard: GuardDefinition): boolean =>
    listed.some(({ needs }) => needs.includes(guard)) ||
    listed.indexOf(guard) !== listed.lastIndexOf(guard)

  const tryToPlace = (guard: GuardDefinition): boolean => {
    if (!entered.has(guard.at) || !guard.needs.every((need) => placed.has(need))) return false
    if (!placed.has(guard)) arranged.push(checkStep(guard, isReadLater(guard)))
    else if (!fresh.has(guard)) arranged.push(repeatStep(guard))
    placed.add(guard)
    fresh.add(guard)
    return true
  }

  for (const step of steps) {
    const { guard, enters } = step
    if (isGuard(guard)) waiting.push(...withNeeds(guard))
    else {
      arranged.push(step)
      entered.add(enters)
      fresh.clear()
    }
    waiting = waiting.filter((each) => !tryToPlace(each))
    if (enters && listed.some(({ at }) => at === enters)) arranged.push(rememberContextStep(enters))
  }

  const [stray] = waiting
  if (stray) {
    throw new TypeError(
      `${file}: the guard ${stray.name} is at '${stray.at}', and no route file of that path is on the way here. List it at or below that file.`,
    )
  }
  return arranged
}
