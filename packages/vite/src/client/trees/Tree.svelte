<!-- Renders one node of a tree. A snippet's name is fixed when it is compiled, so this calls itself once for each slot. -->
<script>
  // oxlint-disable-next-line import/no-cycle -- a tree is recursive
  import Tree from './Tree.svelte'

  let { node, components, filled = {} } = $props()
  const lists = $derived({ ...node.slots, ...(node.children?.length && { children: node.children }) })
  const next = $derived(Object.keys(lists).find((name) => !(name in filled)))
  const Component = $derived(components[node.component])
  // `$$slots` is for a component that still uses `<slot>`.
  const legacy = $derived({
    $$slots: Object.fromEntries(Object.keys(filled).map((name) => [name === 'children' ? 'default' : name, true])),
  })
</script>

{#snippet list(nodes)}
  {#each nodes as child}<Tree node={child} {components} />{/each}
{/snippet}

{#if typeof node === 'string'}
  {node}
{:else if node.slot}
  <pagewright-slot data-for={node.slot}></pagewright-slot>
{:else if node.element && node.children.length === 0}
  <svelte:element this={node.element} {...node.props} />
{:else if node.element}
  <svelte:element this={node.element} {...node.props}>{@render list(node.children)}</svelte:element>
{:else if next}
  {#snippet slot()}{@render list(lists[next])}{/snippet}
  <Tree {node} {components} filled={{ ...filled, [next]: slot }} />
{:else}
  <Component {...node.props} {...filled} {...legacy} />
{/if}
