export { isNode, parseDocument } from 'yaml';
