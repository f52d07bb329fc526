import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { isInstalled } from './services.ts'

/** Whether there is a browser. If not, a local run says what it skips, and a CI run fails. */
export const hasBrowser = () => isInstalled('chromium')

/** The `chromium` on PATH, headless, and kept from calling its maker. */
export function launchBrowser() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'))
  return chromium.launch({
    executablePath: candidates.find(existsSync),
    args: [
      ...['--disable-gpu', '--disable-quic', '--no-first-run', '--disable-sync'],
      ...['--disable-background-networking', '--disable-component-update'],
    ],
  })
}

/** Saves a picture of the page into the folder that `SCREENSHOTS` names, if it is set. */
export async function screenshot(page, name) {
  const folder = process.env.SCREENSHOTS
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true })
}
