import type { HttpError } from 'dunder'
import Layout from '../parts/_layout.tsx'

type Props = Pick<HttpError, 'status' | 'title' | 'message'>

export default function Refusal({ status, title, message }: Props) {
  return (
    <Layout title={title}>
      <h1>
        {status} {title}
      </h1>
      {message !== title && <p class="lead">{message}</p>}
      <a href="/">Back to the home page</a> · <a href="/sign-in">Sign in</a>
    </Layout>
  )
}
