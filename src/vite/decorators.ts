import { transform } from 'esbuild'

const sourceFile = /\.m?([jt])s(x?)$/
const importsDecorators = /['"]dunder\/(?:routing|command)['"]/
const decorator = /(?:^|[\s{;])@[\w$.]+\(/

/** Vite passes standard decorators through as they are, and neither Node nor workerd can parse them. */
export async function compileDecorators(
  source: string,
  id: string,
): Promise<{ code: string; map: string } | undefined> {
  const [, language, jsx] = sourceFile.exec(id) ?? []
  if (!language || !importsDecorators.test(source) || !decorator.test(source)) return undefined
  const { code, map } = await transform(source, {
    loader: language === 'j' ? 'jsx' : jsx ? 'tsx' : 'ts',
    // Everything else is left for Vite, which knows the app's settings.
    supported: { decorators: false },
    jsx: 'preserve',
    sourcefile: id,
    sourcemap: 'external',
  })
  return { code, map }
}
