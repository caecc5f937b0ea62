<script>
  let { name, client, props, children } = $props()
</script>

<pagewright-tag data-tag={JSON.stringify({ name, client, props })}>{@render children?.()}</pagewright-tag>
