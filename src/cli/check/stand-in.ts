/**
 * A value that allows anything and does nothing: each member of it, and each call of it, gives itself.
 * It reads as an empty string or list, and a class that extends it keeps its own members.
 */
export function standIn(): unknown {
  const self: object = new Proxy(Object.bind(null), {
    get: (_, key) => {
      if (key === Symbol.toPrimitive) return () => ''
      if (key === Symbol.iterator) return () => [].values()
      return key === 'then' ? undefined : self
    },
    set: (_, key, value, receiver) =>
      receiver === self ||
      Reflect.defineProperty(receiver, key, { value, writable: true, configurable: true }),
    apply: () => self,
    construct: (_, __, Class) => (Class === self ? self : Object.create(Class.prototype)),
  })
  return self
}
