// Puts the mask around a transport's own format, for the entries that come from a masked logger.
import { LEVEL } from 'triple-beam';
import type { Engine } from '../../masker/engine';
import { define } from '../../support/objects';
import type { Info } from '../info';
import { restoreFormat, withStandIn } from './stand-in';
import { Sent, formatOnTransport, maskFormatted } from './steps';
import { type Done, type Transport, type Write, isTransport, ownerOf } from './streams';
import { Unmasked, goingByLevel } from './switched-off';

const watched = new WeakSet<Transport>();

const entryFor = (transport: Transport, chunk: Info | false): Info | false =>
  chunk instanceof Unmasked && transport._accept({ chunk }) ? chunk.masked() : chunk;

/** For each transport that runs its format too late for our stand-in: the engine of its last entry of each level. */
const lateEngines = new WeakMap<Transport, Map<unknown, Engine>>();

/** Masks an entry where the transport sends it, for a subclass that defers its `_write`. */
function maskInLog(transport: Transport, level: unknown, engine: Engine): void {
  const { log } = transport;
  if (lateEngines.get(transport)?.set(level, engine) || !log) return;
  const engines = new Map([[level, engine]]);
  lateEngines.set(transport, engines);
  const maskingLog: Transport['log'] = (entry, done) =>
    log.call(transport, maskFormatted(entry, engines.get(entry[LEVEL]) ?? engine) as Info, done);
  define(transport, 'log', maskingLog, false);
}

/** Runs winston's `write` of one entry. */
function writeMasked(transport: Transport, sent: Info | false, write: () => unknown): void {
  restoreFormat(transport);
  const { format } = transport;
  const job = format && Sent.jobOf(sent);
  if (!sent || !job) return void write();
  const isFormatted = withStandIn(transport, (copy) => formatOnTransport(format, copy, sent, job), write);
  if (!isFormatted && transport._accept({ chunk: sent })) maskInLog(transport, sent[LEVEL], job.engine);
}

/** Gives a callback that calls `done` when it has been called `count` times. */
function afterAll(count: number, done: Done): Done {
  let firstError: Error | null = null;
  return (error) => {
    firstError ??= error ?? null;
    if (--count === 0) done(firstError);
  };
}

export function watchTransport(transport: object): void {
  if (!isTransport(transport) || watched.has(transport)) return;
  watched.add(transport);
  if (ownerOf(transport, '_write') === ownerOf(transport, '_accept')) goingByLevel.add(transport);
  const { _write: writeOne, _writev: writeBatch } = transport;

  const write: Transport['_write'] = (chunk, encoding, done) => {
    const entry = entryFor(transport, chunk);
    return writeMasked(transport, entry, () => writeOne.call(transport, entry, encoding, done));
  };
  const writev: Transport['_writev'] = (writes, done) => {
    for (const one of writes) one.chunk = entryFor(transport, one.chunk);
    // winston gives a batch to `logv` without running the format.
    if (transport.logv || !transport.format) return writeBatch.call(transport, writes, done);
    const oneDone = afterAll(writes.length, done);
    const writeAlone = (one: Write): unknown =>
      writeMasked(transport, one.chunk, () => writeBatch.call(transport, [one], oneDone));
    return writes.forEach(writeAlone);
  };
  define(transport, '_write', write, false);
  define(transport, '_writev', writev, false);
}
