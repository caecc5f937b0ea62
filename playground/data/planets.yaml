mercury:
  name: Mercury
  distance: 0.39
  year: 88 days
  colour: '#a39a92'
  look: Low in the twilight, never more than 28 degrees from the Sun. You need a clear horizon.
venus:
  name: Venus
  distance: 0.72
  year: 225 days
  colour: '#e8d5a3'
  look: The brightest point in the sky, in the west after sunset or the east before dawn.
mars:
  name: Mars
  distance: 1.52
  year: 687 days
  colour: '#d1683f'
  look: Plainly orange. It is bright for a few months in every twenty-six, and modest in between.
jupiter:
  name: Jupiter
  distance: 5.2
  year: 11.9 years
  colour: '#d9b38c'
  look: Cream, steady, and brighter than any star. Binoculars show up to four of its moons.
saturn:
  name: Saturn
  distance: 9.6
  year: 29.4 years
  colour: '#dcc37f'
  look: Pale yellow, and easily taken for a star. It stays in one constellation for years.
