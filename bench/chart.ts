const [PANEL_WIDTH, PANEL_HEIGHT, LABEL_WIDTH, BAR_WIDTH, ROW] = [440, 190, 150, 225, 24]

/** One panel of bars for each column, each on its own linear scale. The first row is ours. */
export function chart(titles: string[], labels: string[], columns: (number | undefined)[][]): string {
  const panels = columns.map((values, index) => {
    const longest = Math.max(...values.map((value) => value ?? 0))
    const bars = values.map((value, at) => {
      const [y, width] = [36 + at * ROW, ((value ?? 0) / longest) * BAR_WIDTH]
      return [
        `<text x="${LABEL_WIDTH - 8}" y="${y + 13}" text-anchor="end">${labels[at]}</text>`,
        `<rect x="${LABEL_WIDTH}" y="${y}" width="${width.toFixed(1)}" height="17" rx="2" fill="${at === 0 ? '#5242e8' : '#b9b7c6'}"/>`,
        `<text x="${(LABEL_WIDTH + width + 6).toFixed(1)}" y="${y + 13}">${value?.toFixed(1) ?? 'writes no JPEG'}</text>`,
      ].join('')
    })
    const place = `translate(${(index % 2) * PANEL_WIDTH} ${Math.floor(index / 2) * PANEL_HEIGHT})`
    return `<g transform="${place}"><text x="${LABEL_WIDTH}" y="24" font-weight="bold">${titles[index]}: CPU ms a card</text>\n${bars.join('\n')}</g>`
  })
  const size = `width="${2 * PANEL_WIDTH}" height="${2 * PANEL_HEIGHT}"`
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12" fill="#1b1a22"><title>CPU a card</title><rect ${size} fill="#fff"/>\n${panels.join('\n')}</svg>\n`
}
