import { isIPv6 } from 'node:net';
import { eachMatch } from '../../support/matching';
import { gate } from '../../text/gates';
import type { Detector } from '../detector';
import { contextOf } from '../names/context';

const OCTET = '(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)';
const IPV4 = new RegExp(
  `(?<![A-Za-z\\d]|\\d\\.)${OCTET}(?:\\.${OCTET}){3}(?![A-Za-z\\d]|\\.\\d{1,3}\\.\\d)(?:/(?:3[0-2]|[12]?\\d)(?![\\d.]\\d|\\d))?`,
  'g',
);
const AFTER_PRODUCT =
  /(?:(?<![\w/.-])[A-Z][A-Za-z]+\/|\b(?:[Vv]ersion|ver|build|release)["']?[ =:]{1,2}["']?)$/;

export const ipv4: Detector = {
  gates: [gate(/\d\.\d{1,3}\.\d{1,3}\.\d/u)],
  find(text, hint, report) {
    eachMatch(IPV4, text, ({ index }, end) => {
      const isVersion =
        /version$/i.test(hint) || AFTER_PRODUCT.test(text.slice(Math.max(0, index - 32), index));
      if (!isVersion && !/^\.(?:jar|zip|tgz|dll)\b/.test(text.slice(end, end + 5))) report(index, end);
    });
  },
};

const CANDIDATE = new RegExp(
  [
    // At the start of a word, or after a label such as `ip:`.
    /(?:(?<![\w:.])|(?<=[g-z_]:|src:)(?=[\da-f]|::))/,
    /((?:[\da-f]{0,4}:){2,8}(?:\d{1,3}(?:\.\d{1,3}){1,3}|[\da-f]{0,4}))(?!\w|\.\d|:[\da-f]{0,4}:)/,
    // The zone and the prefix length.
    /(?:%[\w-]{1,32})?(?:\/(?:12[0-8]|1[01]\d|\d\d?)(?!\d))?/,
  ]
    .map(({ source }) => source)
    .join(''),
  'gi',
);
const HARDWARE_ADDRESS = /^(?:[\da-f]{2}:){7}[\da-f]{2}$/i;
const ADDRESS_WORDS = / (?:ip|ipv|addr|address|host|src|dst|bind|listen|listening|unspecified) /;

export const ipv6: Detector = {
  gates: [gate(/::|:[\da-fA-F]{1,4}:[\da-fA-F]{1,4}:[\da-fA-F]{1,4}:/u)],
  find(text, hint, report) {
    eachMatch(CANDIDATE, text, ({ 0: whole, 1: written, index }, end) => {
      // Java writes the port after a full address with no brackets, and a sentence may go on with a colon.
      const address = [written, written.replace(/:\d*$/, '')].find(isIPv6);
      if (!address || HARDWARE_ADDRESS.test(address)) return;
      // Without a digit it may as well be C++, as Face::add is.
      if (
        !/\d/.test(whole) &&
        text[index - 1] !== '[' &&
        !ADDRESS_WORDS.test(contextOf(text, index, hint).near)
      )
        return;
      report(index, address === written ? end : index + address.length);
    });
  },
};
