// Finds names of any language beside a number, whatever their case, accents and separators.
import { lazy } from '../../support/lazy';
import { matchAt } from '../../support/matching';

const NOT_ASCII = /[^\0-\x7f]/;
/** Thai, Chinese, Japanese and Korean, where a name is not set apart from the next word. */
const UNSPACED = /[\u0e00-\u0e7f\u1100-\u11ff\u3040-\u9fff]/;
const ASCII_WORD = /[A-Z]+[a-z]*|[a-z]+/g;
const WORD = /[A-Z]+[a-z]*|[a-z]+|[^\0-\u036f\u2000-\u303f]+/g;
/** Letters that Unicode does not take apart into a plain letter and an accent. */
const PLAIN: Readonly<Record<string, string>> = { ø: 'o', Ø: 'O', ł: 'l', Ł: 'L', ı: 'i', ß: 'ss' };
const ACCENT = /[\u0300-\u036føØłŁıß]/g;
/** What may be joined to a name, as in "Reisepassnummer". */
const ENDING = /(?:s|no|nr|num|number|nummer|numero)$/;

function withoutAccents(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const apart = text.normalize('NFKD');
  return apart.search(ACCENT) < 0 ? apart : apart.replace(ACCENT, (char) => PLAIN[char] ?? '');
}

const wordsIn = (text: string, word: RegExp): string[] =>
  text.match(word)?.map((one) => one.toLowerCase()) ?? [];

/** The words in lower case and without accents: `numéroDeSécu` gives "numero", "de" and "secu". */
export const plainWords = (text: string): string[] => wordsIn(withoutAccents(text), WORD);

/** Back to the last number or the last pair: in `pesel=ok, rows=12`, "pesel" says nothing about 12. */
const LEAD = /(?<=([^\d=;|{}\n]{0,64}(?:=>?[ "']{0,3}|\n[ \t]{0,16})?))/y;
const EARLIER_MEMBER = /^.*["']:.*,(?= ?["'])/;

/** The text that may name the value at `start`. The field's key counts if that text reaches back to it. */
export function leadOf(text: string, start: number, hint: string): string {
  if (start === 0) return hint.slice(-64);
  const lead = matchAt(LEAD, text, start)![1];
  if (lead.includes(',')) return lead.replace(EARLIER_MEMBER, '');
  return hint && lead.length === start ? `${hint.slice(-64)} ${lead}` : lead;
}

export interface Named<Meaning> {
  readonly meaning: Meaning;
  /** The words after the name. */
  readonly gap: readonly string[];
}

/** Each way to write some words together or apart. */
const spellingsOf = ([first, ...rest]: readonly string[]): string[] =>
  rest.length ? spellingsOf(rest).flatMap((end) => [first + end, `${first} ${end}`]) : [first];

export class LocalNames<Meaning> {
  private readonly meanings = new Map<string, Meaning[]>();
  /** The first words of the spellings that have more. */
  private readonly unfinished = new Set<string>();
  private readonly unspaced: string[] = [];
  /** The names in Latin letters, as plain words with spaces between them. */
  readonly latin: string[] = [];
  /** Matches the first word of each name in another script. */
  private readonly anyOtherName = lazy(() => {
    const words = [...this.meanings.keys()].flatMap((name) => name.match(/[^\0-\x7f]+/) ?? []);
    return new RegExp([...new Set(words)].join('|'), 'i');
  });

  /** Each list has white space between its names, and a hyphen wherever a name may be written apart. */
  constructor(lists: readonly (readonly [names: string, meaning: Meaning])[]) {
    for (const [names, meaning] of lists) {
      for (const written of names.match(/\S+/g) ?? []) {
        const words = plainWords(written);
        if (UNSPACED.test(words[0])) this.unspaced.push(words[0]);
        else if (!NOT_ASCII.test(words[0])) this.latin.push(words.join(' '));
        for (const name of spellingsOf(words)) {
          this.meanings.set(name, [...(this.meanings.get(name) ?? []), meaning]);
          for (let at = name.indexOf(' '); at > 0; at = name.indexOf(' ', at + 1))
            this.unfinished.add(name.slice(0, at));
        }
      }
    }
  }

  private mayStartName(word: string): boolean {
    return this.meanings.has(word) || this.unfinished.has(word) || ENDING.test(word) || UNSPACED.test(word);
  }

  /** The names in a text that have at most `maxGap` words after them. */
  in(text: string, maxGap: number): Named<Meaning>[] {
    const plain = withoutAccents(text);
    // Words in other scripts are slow to put in lower case and look up, and a regex tells that most are no names.
    const lacksOtherNames = NOT_ASCII.test(plain) && !this.anyOtherName().test(plain);
    if (lacksOtherNames && !this.among(wordsIn(plain, ASCII_WORD), Infinity).length) return [];
    return this.among(wordsIn(plain, WORD), maxGap);
  }

  /** The names among the words that have at most `maxGap` words after them. */
  private among(words: readonly string[], maxGap: number): Named<Meaning>[] {
    const found: Named<Meaning>[] = [];
    let begun: string[] = [];
    words.forEach((word, index) => {
      if (!begun.length && !this.mayStartName(word)) return;
      const phrases = [word, ...begun.map((phrase) => `${phrase} ${word}`)];
      begun = phrases.filter((phrase) => this.unfinished.has(phrase));
      if (words.length - 1 - index > maxGap) return;
      const names = UNSPACED.test(word)
        ? this.unspaced.filter((name) => word.includes(name))
        : [...phrases, ...phrases.map((phrase) => phrase.replace(ENDING, ''))];
      for (const name of names)
        for (const meaning of this.meanings.get(name) ?? [])
          found.push({ meaning, gap: words.slice(index + 1) });
    });
    return found;
  }
}
