import { expect } from 'chai';
import { cli } from '../support/cli';

describe('the notes of winston-mask check', () => {
  const codes = (policy) => {
    const { findings, notes } = cli(['check', '--json'], {
      'masking.json': { extends: ['defaults'], ...policy },
    }).json();
    return [...findings, ...notes].map(({ code }) => code);
  };

  it('notes masking that is off at the top or for production', () => {
    expect(codes({ levels: { info: { enabled: false } } })).to.deep.equal(['switchedOff']);
    expect(codes({ env: { production: { mask: 'none' } } })).to.deep.equal(['notChecked']);
    expect(codes({ enabled: false })).to.deep.equal(['switchedOff']);
    expect(codes({ env: { production: { enabled: false } } })).to.deep.equal(['switchedOff']);
    expect(codes({ env: { development: { enabled: false } } })).to.deep.equal([]);
  });

  it('notes several names in one field, and then does not say "is fine"', () => {
    expect(codes({ fields: ['seat, row', 'card number'] })).to.deep.equal(['severalNames']);
    const { status, out } = cli(['check'], { 'masking.json': { fields: ['seat'] } });
    expect(out).to.contain('1 note').and.not.contain('is fine');
    expect(status).to.equal(0);
  });

  it('does not blame a group that cannot capture', () => {
    expect(codes({ patterns: ['((?!(seat] start))seat].*)'] })).to.not.include('keyGroup');
    expect(codes({ patterns: ['(seat)=\\d+'] })).to.include('keyGroup');
  });
});
