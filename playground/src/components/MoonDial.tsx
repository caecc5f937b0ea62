import { useState } from 'react'
import styles from './moon-dial.module.css'

const CYCLE_DAYS = 29.53

export default function MoonDial({ day: first }: { day: number }) {
  const [day, setDay] = useState(first)
  const turn = Math.cos((2 * Math.PI * day) / CYCLE_DAYS)
  const isWaxing = day < CYCLE_DAYS / 2
  // The lit part lies between one edge of the disc and half an ellipse.
  const edge = `A 48 48 0 0 ${Number(isWaxing)} 50 98`
  const terminator = `A ${Math.abs(48 * turn).toFixed(1)} 48 0 0 ${Number(isWaxing === turn < 0)} 50 2`

  return (
    <figure className={styles.dial}>
      <svg viewBox="0 0 100 100" aria-hidden="true">
        <circle cx="50" cy="50" r="48" />
        <path d={`M 50 2 ${edge} ${terminator}`} />
      </svg>
      <label>
        Day {day}: {Math.round(50 * (1 - turn))}% lit
        <input
          type="range"
          max="29"
          value={day}
          onChange={({ target }) => setDay(target.valueAsNumber)}
        />
      </label>
    </figure>
  )
}
