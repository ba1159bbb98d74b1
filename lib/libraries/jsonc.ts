export { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } from 'jsonc-parser';
