/** A bar for each generator, as SVG that reads on a light page and on a dark one. */
export function chartOf(rows, title) {
  const sorted = rows.toSorted((a, b) => a.seconds - b.seconds)
  const scale = 400 / sorted.at(-1).seconds
  const bars = sorted.map(({ label, seconds }, index) => {
    const [y, width] = [40 + index * 32, Math.round(seconds * scale)]
    return `  <text x="130" y="${y + 16}" text-anchor="end">${label.replace(/ on .*/, '')}</text>
  <rect x="140" y="${y}" width="${width}" height="22" rx="3" fill="${label.startsWith('Pagewright') ? '#d98a1f' : '#8b93a7'}"/>
  <text x="${148 + width}" y="${y + 16}">${seconds.toFixed(1)} s</text>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 620 ${44 + rows.length * 32}" width="620" font-family="system-ui, sans-serif" font-size="14" fill="#767d8c">
  <text x="140" y="22" font-weight="bold">${title}</text>
${bars.join('\n')}
</svg>
`
}
