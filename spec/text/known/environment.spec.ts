import { expect } from 'chai';
import { ConfigError, createMasker } from 'winston-mask';
import { withVariables, warningsOf } from '../../support/process';

describe('values from the environment', () => {
  const variables = {
    SHOP_API_KEY: 'Plover3Meadow',
    SHOP_URL: 'postgres://shop:Wren%404Thicket@db.example.com/shop',
    SHOP_DSN: 'Server=db;Password=Finch8Hollow;',
    SHOP_AUTHORIZATION: 'Bearer Stork2Chimney',
    SHOP_REGION: 'eu-north-1',
    SHOP_PASSWORD: 'postgres',
  };
  const line = 'Plover3Meadow Wren@4Thicket Finch8Hollow eu-north-1 postgres';

  it('are those of secret names, and passwords in other values; a common one is skipped with a warning', async () => {
    const warnings = await warningsOf(() =>
      withVariables(variables, () => {
        createMasker({ extends: 'environment' });
        expect(createMasker({ extends: 'environment' }).text(line)).to.equal(
          '**** **** **** eu-north-1 postgres',
        );
      }),
    );
    expect(warnings.filter((warning) => warning.includes('SHOP_'))).to.have.length(1);
    expect(warnings.join()).to.include('SHOP_PASSWORD').and.not.include('postgres');
  });

  for (const dsn of [
    'Driver={ODBC Driver 18};Server=a;Uid=u;Pwd={Stork2Chimney};',
    'amqp://a:Stork2Chimney@a.example.com,amqp://a:Other7Thing@b.example.com',
    'amqp://a:Other7Thing@a.example.com,amqp://a:Stork2Chimney@b.example.com',
    'u:Stork2Chimney@tcp(example.com:3306)/d',
    'jdbc:oracle:thin:u/Stork2Chimney@example.com',
  ]) {
    it(`include the password in ${dsn}`, () =>
      withVariables({ SHOP_DSN: dsn }, () =>
        expect(createMasker({ extends: 'environment' }).text('no Stork2Chimney')).to.equal('no ****'),
      ));
  }

  it('include the token after a scheme', () =>
    withVariables(variables, () =>
      expect(createMasker({ extends: 'environment' }).text('Stork2Chimney')).to.equal('****'),
    ));

  it('can be named, globbed and exempted', () =>
    withVariables(variables, () => {
      const values = [{ env: 'SHOP_R*' }, { env: 'SHOP_API_KEY', mask: 'none' }, { env: 'NO_SUCH_*' }];
      expect(createMasker({ extends: 'environment', values }).text(line)).to.equal(
        'Plover3Meadow **** **** **** postgres',
      );
    }));

  it('have to be set if they are named exactly, unless masking is off', () => {
    expect(() => createMasker({ values: [{ env: 'SHOP_UNSET' }] })).to.throw(ConfigError, 'SHOP_UNSET');
    expect(createMasker({ values: [{ env: 'SHOP_UNSET' }], enabled: false }).text('a')).to.equal('a');
  });
});
