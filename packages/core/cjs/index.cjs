// Most Metalsmith sites call what `require()` gives, so there the default export is the module.
const { default: Pagewright, ...named } = require('./index.js')

module.exports = Object.assign(Pagewright, named)
