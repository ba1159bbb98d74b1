// logform's index would load all its formats, and the file of format() alone has no types.
declare module 'logform/format' {
  import type { format } from 'logform';
  const create: typeof format;
  export default create;
}
