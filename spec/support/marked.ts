import { expect } from 'chai';

const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** One test for each sample. What stands between ‹ and › has to become stars, and all else has to stay. */
export function hidesMarked(masker, samples) {
  for (const sample of samples) {
    const input = sample.replace(/[‹›]/g, '');
    const shape = new RegExp(
      `^${sample
        .split(/‹[^›]*›/)
        .map(escaped)
        .join('\\*+')}$`,
    );
    it(`${sample.includes('‹') ? 'hides' : 'leaves'} ${JSON.stringify(sample.slice(0, 90))}`, () => {
      expect(masker.text(input), 'as text').to.match(shape);
      expect(masker.value({ note: input }).note, 'as a value').to.match(shape);
      expect(JSON.parse(masker.text(JSON.stringify({ note: input }))).note, 'in JSON').to.match(shape);
    });
  }
}

/** The same for data, both walked and as a line of JSON. A marked string has to be hidden whole. */
export function hidesMarkedData(masker, samples) {
  for (const sample of samples) {
    const json = JSON.stringify(sample);
    const input = json.replace(/[‹›]/g, '');
    const fourStars = (text) => text.replace(/\*+/g, '****');
    it(`${json.includes('‹') ? 'hides' : 'leaves'} ${json.slice(0, 90)}`, () => {
      const expected = json.replace(/‹[^›]*›/g, '****');
      expect(fourStars(JSON.stringify(masker.value(JSON.parse(input)))), 'as data').to.equal(expected);
      expect(fourStars(masker.text(input)), 'as JSON').to.equal(expected);
    });
  }
}
