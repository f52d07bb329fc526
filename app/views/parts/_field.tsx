import type { FieldErrors } from 'dunder'

/** A form that was sent back: what was typed, and what is wrong with it. */
export interface Draft {
  values: Record<string, unknown>
  errors: FieldErrors
}

interface Props {
  name: string
  label: string
  draft: Draft | undefined
  type?: 'text' | 'date' | 'password'
  placeholder?: string
  choices?: string[]
}

export default function Field({ name, label, draft, choices, ...input }: Props) {
  const sent = draft?.values[name]
  const value = typeof sent === 'string' ? sent : ''
  const error = draft?.errors[name]?.[0]
  const control = {
    id: name,
    name,
    'aria-invalid': error && 'true',
    'aria-describedby': error && `${name}-error`,
  }
  return (
    <div class="field">
      <label for={name}>{label}</label>
      {choices ? (
        <select {...control}>
          {choices.map((choice) => (
            <option selected={choice === value}>{choice}</option>
          ))}
        </select>
      ) : (
        <input {...control} {...input} value={value} />
      )}
      {error && (
        <p class="error" id={`${name}-error`}>
          {error}
        </p>
      )}
    </div>
  )
}
