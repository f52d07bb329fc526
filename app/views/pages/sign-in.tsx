import Field, { type Draft } from '../parts/_field.tsx'
import Layout from '../parts/_layout.tsx'
import Shell from '../parts/_shell.tsx'
import { tokenCommand } from './_tour.ts'

export default function SignIn({ token, draft }: { token: string; draft?: Draft }) {
  return (
    <Layout title="Sign in">
      <h1>Sign in</h1>
      <p class="lead">Run this in the project's folder, and paste the token that it prints.</p>
      <Shell lines={tokenCommand} />
      <form method="post" class="card">
        <input type="hidden" name="csrf" value={token} />
        <div class="grid">
          <Field name="token" label="Token" type="password" draft={draft} />
        </div>
        <button type="submit">Sign in</button>
      </form>
    </Layout>
  )
}
