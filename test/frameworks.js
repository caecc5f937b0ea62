import preact from '@preact/preset-vite'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import react from '@vitejs/plugin-react'
import vue from '@vitejs/plugin-vue'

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
})

/** The same two components in each. The counter hides its children while it stands at 1. */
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
