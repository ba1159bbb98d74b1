// Finds names of any language beside a number, whatever their case, accents and separators.
import { matchAt } from '../support/matching';

const NOT_ASCII = /[^\0-\x7f]/;
/** Thai, Chinese, Japanese and Korean, where a name is not set apart from the next word. */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]/;
const ASCII_WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])/g;
const WORD = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|[^\0-\u036f\u2000-\u303f]+/g;
/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN: Readonly<Record<string, string>> = { ø: 'o', Ø: 'O', ł: 'l', Ł: 'L', ı: 'i', ß: 'ss' };
/** What may be joined to a name, as in "Reisepassnummer". */
const ENDINGS = ['', 's', 'no', 'nr', 'num', 'number', 'nummer', 'numero'];

/** The words in lower case and without accents: `numéroDeSécu` gives "numero", "de" and "secu". */
export function plainWords(text: string): string[] {
  const words = NOT_ASCII.test(text)
    ? text
        .normalize('NFKD')
        .replace(/[\u0300-\u036f]/g, '')
        .replace(/[øØłŁıß]/g, (letter) => PLAIN[letter])
        .match(WORD)
    : text.match(ASCII_WORD);
  return words?.map((word) => word.toLowerCase()) ?? [];
}

/** Back to the last number or the last pair: in `pesel=ok, rows=12`, "pesel" says nothing about 12. */
const LEAD = /(?<=([^\d=;|{}\n]{0,64}(?:=>?[ "']{0,3}|\n[ \t]{0,16})?))/y;
const EARLIER_MEMBER = /^.*["']:.*,(?= ?["'])/;

/** The words that may name the value at `start`. The field's key counts if they reach the start of the text. */
export function wordsBefore(text: string, start: number, hint: string): string[] {
  if (start === 0) return plainWords(hint.slice(-64));
  const lead = matchAt(LEAD, text, start)![1];
  if (lead.includes(',')) return plainWords(lead.replace(EARLIER_MEMBER, ''));
  return plainWords(hint && lead.length === start ? `${hint.slice(-64)} ${lead}` : lead);
}

export interface Named<Meaning> {
  readonly meaning: Meaning;
  /** The words after the name. */
  readonly gap: readonly string[];
}

export class LocalNames<Meaning> {
  private readonly meanings = new Map<string, Meaning[]>();
  /** The first letters of all names, which rule out most words with one look-up. */
  private readonly openings = new Set<string>();
  private readonly unspaced: string[] = [];

  /** Each list has white space between its names, and hyphens between the words of a name. */
  constructor(lists: readonly (readonly [names: string, meaning: Meaning])[]) {
    for (const [names, meaning] of lists) {
      for (const written of names.match(/\S+/g) ?? []) {
        const name = plainWords(written).join('');
        if (UNSPACED.test(name)) this.unspaced.push(name);
        this.meanings.set(name, [...(this.meanings.get(name) ?? []), meaning]);
        this.openings.add(name[0]).add(name.slice(0, 2)).add(name.slice(0, 3));
      }
    }
  }

  /** The names among the words that have at most `maxGap` words after them. */
  among(words: readonly string[], maxGap: number): Named<Meaning>[] {
    const found: Named<Meaning>[] = [];
    for (let first = 0; first < words.length; first++) {
      const isUnspaced = words[first] > '\u0e00';
      if (!isUnspaced && !this.openings.has(words[first].slice(0, 3))) continue;
      for (let last = first, joined = ''; last < words.length && last < first + 5; last++) {
        joined += words[last];
        if (words.length - 1 - last > maxGap) continue;
        for (const name of isUnspaced ? this.namesInside(joined) : withoutEndings(joined))
          for (const meaning of this.meanings.get(name) ?? [])
            found.push({ meaning, gap: words.slice(last + 1) });
      }
    }
    return found;
  }

  private namesInside(text: string): string[] {
    return this.unspaced.filter((name) => text.includes(name));
  }
}

const withoutEndings = (word: string): string[] =>
  ENDINGS.filter((ending) => word.endsWith(ending)).map((ending) =>
    word.slice(0, word.length - ending.length),
  );
