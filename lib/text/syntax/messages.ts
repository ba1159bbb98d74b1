// Errors of databases and validators that quote the value which they refused.
import { eachMatch } from '../../support/matching';
import type { Syntax } from './name-search';

const FORMS = Object.values({
  postgres:
    /\bKey \((?<name>[^()\n]{1,128})\)=\((?<value>[^\n]{1,1024}?)\)(?= already| is | conflicts|\.?(?:["'\n]|$))/,
  mysql:
    /\bDuplicate entry '(?<value>[^\n]{1,256}?)' for key '(?<name>[\w.$]{1,128}?)(?:_(?:unique|UNIQUE|uq|idx|index))?'/,
  joi: /"(?<name>[^"\n]{1,128})" with value "(?<value>[^\n]{1,1024}?)" fails to/,
  mongoose: /\bPath `(?<name>[^`\n]{1,128})` \(`?(?<value>[^\n]{1,1024}?)`?(?:, length \d+)?\)(?= is |\.)/,
  mongooseMatch: /\bPath `(?<name>[^`\n]{1,128})` is invalid \((?<value>[^\n]{1,1024}?)\)\./,
  mongooseEnum: /`(?<value>[^`\n]{1,256})` is not a valid enum value for path `(?<name>[^`\n]{1,128})`/,
  graphQl: /\bgot invalid value "(?<value>[^\n]{1,1024}?)" at "(?<name>[^"\n]{1,128})"/,
  mongooseValidator: /\bfor path `(?<name>[^`\n]{1,128})` with value `(?<value>[^`\n]{1,1024})`/,
  mongooseCast: /\bfor value "(?<value>[^\n]{1,256}?)" (?:\(type \w+\) )?at path "(?<name>[^"\n]{1,128})"/,
  spring: /\bon field '(?<name>[^'\n]{1,128})': rejected value \[(?<value>[^\n]{1,1024}?)\](?=;|$)/,
}).map((form) => new RegExp(form, 'dg'));

export const errorMessages: Syntax = {
  marker: /\)=\(|Duplicate entry|(?:with|for|rejected|invalid|enum) value |Path `/,
  find(search) {
    for (const form of FORMS)
      eachMatch(form, search.text, ({ groups, indices }) => {
        const [start, end] = indices!.groups!.value;
        // A key may have several columns.
        groups!.name.split(', ').some((name) => search.hide(name.replaceAll('"', ''), { start, end }));
      });
  },
};
