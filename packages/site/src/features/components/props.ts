import { messageOf, PagewrightError, suggest } from '@pagewright/base/errors'
import { type Data, setOwn } from '@pagewright/base/values'
import type { Use } from './find-tags.ts'

const DIRECTIVES = ['client:load', 'client:idle', 'client:visible', 'client:only']

/** The props of a use, and when it comes alive in the browser, if it does. */
export function readProps({ name: component, tag, attributes }: Use): {
  props: Data
  client?: string
} {
  const refuse = (reason: string, hint: string): never => {
    throw new PagewrightError('component_failed', `<${component}> ${reason}`, { hint })
  }
  const props: Data = {}
  let client: string | undefined
  for (const { name: lowered, value, start, end } of attributes) {
    const written = tag.slice(start, end)
    const name = written.slice(0, lowered.length)
    if (name.startsWith('client:')) {
      if (!DIRECTIVES.includes(name)) {
        refuse(`has the unknown directive "${name}".`, suggest(name, DIRECTIVES))
      }
      if (client) refuse(`has both client:${client} and ${name}.`, 'Keep one.')
      client = name.slice('client:'.length)
    } else if (/^[^=]*(?:[{}"']|=\s*\{)/.test(written)) {
      refuse(
        `has the attribute ${written}, which is not HTML.`,
        `A prop is text, or JSON after a colon: :points='[1, "two"]'.`,
      )
    } else if (!name.startsWith(':')) setOwn(props, name, written.includes('=') ? value : true)
    else {
      try {
        setOwn(props, name.slice(1), JSON.parse(value))
      } catch (error) {
        refuse(
          `has bad JSON in "${name}": ${messageOf(error)}.`,
          `JSON needs double quotes, so put it in single ones: ${name}='["a"]', or ${name}='{{ value | json }}' in a template.`,
        )
      }
    }
  }
  return { props, client }
}
