// With patterns, the line of `combine(json(), mask())` is searched as text, unless that would leave a field's secret.
import { expect } from 'chai';
import { format } from 'winston';
import { markSensitive, mask } from 'winston-mask';
import { lineOf } from '../../support/logging';

describe('a line of json() before a mask with patterns', () => {
  const logged = (...args) =>
    JSON.parse(lineOf([format.json(), mask({ fields: ['token'], patterns: ['pin=(\\d+)'] })], ...args));

  it("hides a field's value that the message repeats", () => {
    expect(logged('sent Xy7-Plum', { token: 'Xy7-Plum' })).to.include({
      message: 'sent ****',
      token: '****',
    });
  });

  it('hides a marked field that toJSON() has spelt differently', () => {
    class Patient {
      name = 'annika';
      toJSON() {
        return { id: 7, name: this.name.toUpperCase() };
      }
    }
    markSensitive(Patient, { name: true });
    expect(logged('seen', { patient: new Patient() }).patient).to.deep.equal({ id: 7, name: '****' });
  });
});
