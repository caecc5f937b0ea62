const CYCLE_DAYS = 29.530589
const NEW_MOON = Date.UTC(2000, 0, 6, 18, 14)

const age = ((Date.now() - NEW_MOON) / 86_400_000) % CYCLE_DAYS
const lit = Math.round(50 * (1 - Math.cos((2 * Math.PI * age) / CYCLE_DAYS)))
const trend = age < CYCLE_DAYS / 2 ? 'waxing' : 'waning'

document.querySelector('#moon')!.textContent =
  `Tonight the Moon is about ${lit}% lit, and ${trend}.`
