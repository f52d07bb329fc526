import type { LazyModule } from '../core/manifest-node.ts'

export async function loadClass<Class>({ file, load }: LazyModule<Class>): Promise<Class> {
  const loaded = (await load()).default
  if (typeof loaded !== 'function') throw new TypeError(`${file} must default-export a class`)
  return loaded
}
