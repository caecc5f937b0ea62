export {
  candidatesFor,
  decodePath,
  encodePath,
  hasFileType,
  isHtmlPath,
  outputOf,
  urlOf,
} from './address.ts'
