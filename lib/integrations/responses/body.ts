// Masks the JSON body of one response, for any framework. Each method throws rather than give a body that is not safe.
// Marks need the objects, and the rules have to hold for the bytes, so a body may come here several times.
import type { Reader } from '../../data/marks';
import type { Engine } from '../../masker/engine';
import { isPlain } from '../../support/objects';
import type { Call } from '../../text/call';
import { Ledger } from '../../text/ledger';
import { MaskOutputs } from '../../text/outputs';
import type { PathState } from '../../text/path-state';
import { Span } from '../../text/span';
import { type Form, charsetOf, compressionOf, isRecordType } from './encodings';
import { Links } from './links';
import { Records } from './records';
import type { RequestFields } from './requests';

/** Parsed JSON, in which a BigInt is a number too long for a double. */
function write(value: unknown): string | undefined {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => write(item) ?? 'null').join()}]`;
  if (!isPlain(value)) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, inner]) => [JSON.stringify(key), write(inner)]);
  return `{${members.flatMap((member) => (member[1] === undefined ? [] : [member.join(':')])).join()}}`;
}

/** What the masks have written so far, which must not be masked again. */
export interface Memory {
  outputs: MaskOutputs | undefined;
}

export class Body {
  private readonly engine: Engine;
  private readonly audience: Reader;
  /** The data and the text that were last masked. */
  private data: { readonly masked: unknown } | undefined;
  private safeText: string | undefined;

  constructor(
    engine: Engine,
    private readonly marksOnly: Engine,
    private readonly unseal: RequestFields['unseal'],
    private readonly memory: Memory,
  ) {
    [this.engine, this.audience] = engine.policy.enabled ? [engine, 'responses'] : [marksOnly, 'unmasked'];
  }

  /** Whether there is anything to do once the objects are gone. */
  get hasRules(): boolean {
    return this.engine.policy.rules.length > 0;
  }

  private orThrow<T>(mask: (call: Call, ledger: Ledger, outputs: MaskOutputs | undefined) => T): T {
    const [call, ledger] = [this.engine.startResponse(), new Ledger()];
    const result = mask(call, ledger, this.memory.outputs);
    if (call.hasWithheld) throw new Error('part of the response was withheld');
    this.memory.outputs = ledger.outputs(0, this.memory.outputs);
    return result;
  }

  value(data: unknown): unknown {
    if (this.audience === 'unmasked' && !this.unseal) return data;
    const { audience, unseal: open } = this;
    const masked =
      typeof data === 'string'
        ? this.record(data, 0, true)
        : this.orThrow((call, ledger, outputs) =>
            this.engine.value(data, call, { audience, open, ledger, outputs }),
          );
    this.data = { masked };
    return masked;
  }

  /** `json` is what a serialiser made of the last of the sources. Hooks made that from the earlier ones. */
  serialised(json: string, sources: readonly unknown[]): string {
    const { engine, marksOnly, audience, unseal } = this;
    return (this.safeText = this.orThrow((call, ledger, outputs) => {
      const links = new Links(
        (value, own) => marksOnly.value(value, call, { audience, keepsClasses: true, ledger: own }),
        unseal,
      );
      const parsed = links.linkAll(JSON.parse(json), sources);
      const masked = engine.value(parsed, call, {
        audience,
        open: unseal,
        objectOptions: links,
        ledger,
        outputs,
      });
      ledger.addAll(links.ledger.secrets());
      return masked === parsed && !links.hasChanged ? json : (write(masked) ?? 'null');
    }));
  }

  /** The text of the whole body. */
  text(body: string, form: Form): string {
    if (!this.hasRules || body === this.safeText || this.isOwnJson(body)) return (this.safeText = body);
    const records = new Records(this);
    const mark = body.startsWith('\ufeff') ? '\ufeff' : '';
    return (this.safeText = isRecordType(form.type)
      ? records.push(body) + records.end()
      : mark + this.record(body.slice(mark.length), 0, true));
  }

  /** Whether nothing has come between the masked data and its JSON. That is quicker to tell than to search it. */
  private isOwnJson(body: string): boolean {
    try {
      return this.data !== undefined && body === JSON.stringify(this.data.masked);
    } catch {
      return false;
    }
  }

  /** One JSON value. If it is a part of a list, `firstIndex` is the place of its first item. A stream has no memory. */
  record(text: string, firstIndex: number, isRemembered = false): string {
    const whole = this.engine.policy.paths;
    const paths: PathState | undefined =
      whole && firstIndex
        ? { rule: undefined, step: (key) => whole.step(String(Number(key) + firstIndex)) }
        : whole;
    return this.orThrow((call, ledger, outputs) => {
      const onEdits = (before: string, edits: readonly Span[]): void => ledger.addText('', before, edits);
      return this.engine.line(text, call, { paths, outputs, onEdits: isRemembered ? onEdits : undefined });
    });
  }

  checkLength(length: number): void {
    if (length > this.engine.policy.limits.lineLength)
      throw new Error('a record of the response is too long');
  }

  /** The same bytes if nothing in them is hidden. */
  bytes(body: Buffer, form: Form): Buffer {
    if (!this.hasRules || !body.length) return body;
    const compression = compressionOf(form);
    const plain = compression?.unpack(body) ?? body;
    const charset = charsetOf(form, plain);
    const text = charset.decode(plain);
    if (text.includes('\0')) throw new Error('the encoding of the response cannot be read');
    const masked = this.text(text, form);
    if (masked === text) return body;
    return compression?.pack(charset.encode(masked)) ?? charset.encode(masked);
  }
}
