const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/g;

/** As much white space as the text takes on a terminal. */
export const indentOf = (text: string): string =>
  text
    .replace(/\x1b\[[\d;]*m/g, '')
    .replace(WIDE, '  ')
    .replace(/[^\t]/g, ' ');
