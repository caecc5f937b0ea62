export {
  candidatesFor,
  decodePath,
  encodePath,
  hasFileType,
  isHostFile,
  isHtmlPath,
  outputOf,
  urlOf,
} from './address.ts'
