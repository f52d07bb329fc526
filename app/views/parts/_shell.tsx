/** Lines for a terminal, with a button that copies them. */
export default function Shell({ lines }: { lines: string }) {
  return (
    <div class="shell">
      <pre>{lines}</pre>
      <button type="button" hidden>
        Copy
      </button>
    </div>
  )
}
