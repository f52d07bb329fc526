/** A value that allows anything and does nothing: each member of it, and each call of it, gives itself. */
export function standIn(): unknown {
  const self: unknown = new Proxy(Object.bind(null), {
    get: (_, key) => {
      if (key === Symbol.toPrimitive) return () => ''
      return key === 'then' || key === Symbol.iterator ? undefined : self
    },
    apply: () => self,
    construct: () => self as object,
  })
  return self
}
