// Settings that have no separator between the name and the value, or give the name in an attribute.
import { lazy } from '../../support/lazy';
import { oneOf } from '../../support/matching';
import { QUOTED, afterNames } from './forms';

const GAP = String.raw`[ \t]{1,32}`;
const VALUE = String.raw`(?:${QUOTED}|(?![=:])([^\s"']{1,1024}))`;
const LINE_START = String.raw`(?:^|\n)[ \t]{0,32}`;
const SETS_VARIABLE = oneOf(String.raw`ENV setenv SetEnv setx #define`);
/** Redis, OpenLDAP and keepalived. Any other `name word` may be a message, such as "password changed". */
const DIRECTIVE = oneOf('requirepass masterauth rootpw bindpw auth_pass');
const NAMED_BY_ATTRIBUTE = String.raw`["'](?<=\b(?:name|key)=["'][\w.-]{1,64}["'])`;
const HOST = String.raw`machine\s{1,32}\S{1,256}`;
const USER = String.raw`login\s{1,32}\S{1,128}`;

/** Each starts where the name ends. */
const FORMS = lazy(() =>
  Object.values({
    // ENV DB_PASSWORD x
    variable: String.raw`(?=[ \t])(?<=(?<!\w)${SETS_VARIABLE}${GAP}\w{1,64})${GAP}${VALUE}`,
    // requirepass x
    directive: String.raw`(?<=${LINE_START}${DIRECTIVE})${GAP}(?=\S{1,1024}[ \t\r]{0,8}(?:\n|$))${VALUE}`,
    // db_password "x"; but not a table's header that ends in password⇥"City, zip"
    quotedSetting: String.raw`(?!\t"[^",\n]{1,64}, [^"\n]{1,64}"(?!;))${GAP}(?="[^"\n]{1,512}";?\r?(?:\n|$))(?<=${LINE_START}(?:set \$)?[a-z][\w.-]{0,64}${GAP})${QUOTED}`,
    // machine example.com login ann password x
    netrc: String.raw`(?<=password)(?<=\b(?:(?:${HOST}|default)\s{1,32}${USER}|machine [\w-]{1,64}\.\S{1,192})\s{1,32}password)${GAP}${VALUE}`,
    // <entry key="password">x</entry>
    element: String.raw`${NAMED_BY_ATTRIBUTE}(?: [^<>]{0,128})?(?<!/)>(?:\s{0,64}<value>)?([^\s<][^<\n]{0,1024})(?=</)`,
    // <input type="password" value="x">
    input: String.raw`(?<=\btype=["']password)["'][^<>]{0,256}? value=${QUOTED}`,
    // variable "db_password" { default = "x" }
    terraform: String.raw`" \{(?<=\bvariable "\w{1,64}" \{)[^{}]{0,256}?\bdefault {0,16}= ${QUOTED}`,
  }).map((form) => new RegExp(String.raw`(?<=\w)(?!\w)${form}`, 'y')),
);

export const configFiles = afterNames(FORMS);
