import preact from '@preact/preset-vite'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import react from '@vitejs/plugin-react'
import vue from '@vitejs/plugin-vue'
import solid from 'vite-plugin-solid'

const jsx = (hooks, className) => ({
  'src/components/Counter.jsx': `import { useId, useState } from '${hooks}'
    import logo from '../logo.svg'
    import styles from './counter.module.css'
    export default function Counter({ start = 0, label = 'n', children }) {
      const [count, setCount] = useState(start)
      return <div className="counter" id={useId()}>
        <button ${className}={styles.count} onClick={() => setCount(count + 1)}>{label}={count}</button>
        <a className="own" href="/other/">FIRST</a><img src={logo} /><img src="/public.svg" />
        {count > start && <a className="late" href="/other/">late</a>}
        {count !== 1 && children}
      </div>
    }`,
  'src/components/counter.module.css': '.count { color: rgb(1, 2, 3) }',
  'src/components/site-note.jsx': `import './note.css'
    export const SiteNote = ({ children }) => <aside className="note">STATIC {children}</aside>`,
  'src/components/note.css': '.note { color: rgb(4, 5, 6) }',
  'src/theme.js': `import { createContext } from '${hooks.replace('/hooks', '')}'
    export const Theme = createContext('NONE')`,
  'src/providers.jsx': `import { Theme } from './theme.js'
    export default ({ page, children }) => <Theme.Provider value={page.title}>{children}</Theme.Provider>`,
  'src/components/tabs.jsx': `import { createContext } from '${hooks.replace('/hooks', '')}'
    import { useContext, useState } from '${hooks}'
    import { Theme } from '../theme.js'
    const State = createContext()
    export function Tabs({ first, header, children }) {
      return <State.Provider value={useState(first)}><section><header>{header}</header>{children}</section></State.Provider>
    }
    export function TabsButton({ name, children }) {
      const [, show] = useContext(State)
      return <button onClick={() => show(name)}>{children}</button>
    }
    export function TabsPanel({ name, children }) {
      const [[tab], theme] = [useContext(State), useContext(Theme)]
      return tab === name && <article title={theme}>{children}</article>
    }`,
  'layouts/shell.jsx': `export default ({ title, date, Island, children }) =>
    <main><h1>{title + date.getUTCFullYear()}</h1><Island name="Counter" props={{ start: 3 }}><i>IN</i></Island>{children}</main>`,
})

/** The same components, provider and layout in each. The counter hides its children while it stands at 1. */
export const FRAMEWORKS = {
  React: { plugin: react, files: jsx('react', 'className') },
  Preact: { plugin: preact, files: jsx('preact/hooks', 'class') },
  Vue: {
    plugin: vue,
    files: {
      'src/components/Counter.vue': `<script setup>
        import { ref, useId } from 'vue'
        const props = defineProps({ start: { default: 0 }, label: { default: 'n' } })
        const count = ref(props.start)
        const id = useId()
        </script>
        <template><div class="counter" :id="id"><button @click="count++">{{ label }}={{ count }}</button>
        <a class="own" href="/other/">FIRST</a><img src="../logo.svg" /><img src="/public.svg" />
        <a v-if="count > start" class="late" href="/other/">late</a><slot v-if="count !== 1" /></div></template>
        <style scoped>button { color: rgb(1, 2, 3) }</style>`,
      'src/components/site-note.vue': `<template><aside class="note">STATIC <slot /></aside></template>
        <style scoped>.note { color: rgb(4, 5, 6) }</style>`,
      'src/providers.js': `export default (app, page) => app.provide('theme', page.title)`,
      'src/components/tabs/Tabs.vue': `<script setup>
        import { provide, ref } from 'vue'
        const props = defineProps(['first'])
        provide('tab', ref(props.first))
        </script>
        <template><section><header><slot name="header" /></header><slot /></section></template>`,
      'src/components/tabs/TabsButton.vue': `<script setup>
        import { inject } from 'vue'
        defineProps(['name'])
        const tab = inject('tab')
        </script>
        <template><button @click="tab = name"><slot /></button></template>`,
      'src/components/tabs/TabsPanel.vue': `<script setup>
        import { inject } from 'vue'
        defineProps(['name'])
        const [tab, theme] = [inject('tab'), inject('theme')]
        </script>
        <template><article v-if="tab === name" :title="theme"><slot /></article></template>`,
      'layouts/shell.vue': `<script setup>defineProps(['title', 'date', 'Island'])</script>
        <template><main><h1>{{ title + date.getUTCFullYear() }}</h1>
        <component :is="Island" name="Counter" :props="{ start: 3 }"><i>IN</i></component><slot /></main></template>`,
    },
  },
  Svelte: {
    plugin: () => svelte({ configFile: false }),
    files: {
      'src/components/Counter.svelte': `<script>
        import logo from '../logo.svg'
        let { start = 0, label = 'n', children } = $props()
        let clicks = $state(0)
        const id = $props.id()
        </script>
        <div class="counter" {id}><button onclick={() => clicks++}>{label}={start + clicks}</button>
        <a class="own" href="/other/">FIRST</a><img alt="" src={logo} /><img alt="" src="/public.svg" />
        {#if clicks > 0}<a class="late" href="/other/">late</a>{/if}{#if start + clicks !== 1}{@render children?.()}{/if}</div>
        <style>button { color: rgb(1, 2, 3) }</style>`,
      'src/components/site-note.svelte': `<aside class="note">STATIC <slot /></aside>
        <style>.note { color: rgb(4, 5, 6) }</style>`,
      'src/providers.svelte': `<script>
        import { setContext } from 'svelte'
        let { page, children } = $props()
        setContext('theme', () => page.title)
        </script>{@render children()}`,
      'src/components/tabs/Tabs.svelte': `<script>
        import { setContext } from 'svelte'
        let { first, header, children } = $props()
        let chosen = $state()
        setContext('tab', { get: () => chosen ?? first, set: (name) => (chosen = name) })
        </script><section><header>{@render header()}</header>{@render children()}</section>`,
      'src/components/tabs/TabsButton.svelte': `<script>
        import { getContext } from 'svelte'
        let { name, children } = $props()
        const tab = getContext('tab')
        </script><button onclick={() => tab.set(name)}>{@render children()}</button>`,
      'src/components/tabs/TabsPanel.svelte': `<script>
        import { getContext } from 'svelte'
        let { name, children } = $props()
        const [tab, theme] = [getContext('tab'), getContext('theme')]
        </script>{#if tab.get() === name}<article title={theme()}>{@render children()}</article>{/if}`,
      'layouts/shell.svelte': `<script>let { title, date, Island, children } = $props()</script>
        <main><h1>{title + date.getUTCFullYear()}</h1><Island name="Counter" props={{ start: 3 }}><i>IN</i></Island>{@render children()}</main>`,
    },
  },
  Solid: {
    plugin: () => solid({ ssr: true }),
    files: {
      ...jsx('solid-js', 'class'),
      'src/components/Counter.jsx': `import { createSignal, createUniqueId } from 'solid-js'
        import logo from '../logo.svg'
        import styles from './counter.module.css'
        export default function Counter(props) {
          const [clicks, setClicks] = createSignal(0)
          const count = () => (props.start ?? 0) + clicks()
          const id = createUniqueId()
          return <div class="counter" id={id}>
            <button class={styles.count} onClick={() => setClicks(clicks() + 1)}>{props.label ?? 'n'}={count()}</button>
            <a class="own" href="/other/">FIRST</a><img src={logo} /><img src="/public.svg" />
            {clicks() > 0 && <a class="late" href="/other/">late</a>}
            {count() !== 1 && props.children}
          </div>
        }`,
      'src/providers.jsx': `import { Theme } from './theme.js'
        export default (props) => <Theme.Provider value={props.page.title}>{props.children}</Theme.Provider>`,
      'src/components/tabs.jsx': `import { createContext, createSignal, Show, useContext } from 'solid-js'
        import { Theme } from '../theme.js'
        const State = createContext()
        export const Tabs = (props) =>
          <State.Provider value={createSignal(props.first)}><section><header>{props.header}</header>{props.children}</section></State.Provider>
        export function TabsButton(props) {
          const [, show] = useContext(State)
          return <button onClick={() => show(props.name)}>{props.children}</button>
        }
        export function TabsPanel(props) {
          const [[tab], theme] = [useContext(State), useContext(Theme)]
          return <Show when={tab() === props.name}><article title={theme}>{props.children}</article></Show>
        }`,
    },
  },
}

/** Too large for Vite to inline. */
const image = `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><!--${'x'.repeat(5000)}--></svg>`

/** What those components refer to. */
export const SHARED = {
  'src/logo.svg': image,
  'public/public.svg': image,
  'content/other.md': 'Plain.',
}
