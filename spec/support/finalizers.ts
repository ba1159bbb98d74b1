import { inspect } from 'node:util';
import { format } from 'winston';
import { mask } from 'winston-mask';
import { capture } from './logging';

const { errors, json, prettyPrint, simple, splat, metadata, logstash } = format;

export const WIRINGS = {
  'mask.json()': (policy) => [errors({ stack: true }), splat(), mask.json(policy)],
  'after json()': (policy) => [errors({ stack: true }), splat(), json(), mask(policy)],
  'first of all': (policy) => [mask(policy), errors({ stack: true }), splat(), json()],
  'after simple()': (policy) => [errors({ stack: true }), splat(), simple(), mask(policy)],
  'before prettyPrint()': (policy) => [splat(), mask(policy), prettyPrint({ depth: 9 })],
  'after metadata()': (policy) => [splat(), metadata(), mask(policy), json()],
  'with logstash() as the layout': (policy) => [splat(), mask({ ...policy, layout: logstash() })],
  twice: (policy) => [splat(), mask(policy), json(), mask(policy)],
};

export function logged(wire, policy, ...args) {
  const { logger, lines, entries } = capture(wire(policy));
  logger.info(...args);
  return { line: lines[0], all: lines[0] + inspect(entries[0], { depth: 9 }) };
}
