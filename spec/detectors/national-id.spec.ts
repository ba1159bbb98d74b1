// The numbers are invented, and the samples are model-labelled.
import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../support/marked';

const NAMED = [
  'NINO ‹JT 40 71 93 C› is on file',
  'nino: ‹jt407193c›',
  'national insurance number ‹jt 40 71 93 c›.',
  'NHS numbers ‹485 310 7722›, ‹485 310 7730› and ‹4853107749›',
  'Steuer-ID: ‹47 036 892 816›',
  'Steuernummer ‹21/815/08150›',
  'Die Personalausweisnummer lautet ‹L7K3M90T2›.',
  'Rentenversicherungsnummer ‹12 190367 K 004›',
  'RVNR=‹12190367K004›&a=1',
  'FÜHRERSCHEIN ‹B07KRE2I541›',
  'n° de sécurité sociale : ‹2 84 06 75 112 031 47›',
  'passeport ‹19KT40721›',
  "carta d'identità ‹CA40719KT›",
  'DNI ‹40719352-K›, NIE ‹Y-4071935-K›',
  'dni ‹40719352b›',
  'numer PESEL klienta to ‹84061240719›',
  'dowód osobisty ‹CKT 407193›',
  'bsn=‹407193528›',
  'rijksregisternummer ‹84.06.12-407.19›',
  '‹840612-4071› är mitt personnummer',
  'rodné číslo ‹840612/4071›',
  'ΑΜΚΑ ‹12068440719›',
  'henkilötunnus ‹120684-407K›',
  'PPS number ‹4071935KA›',
  'fodselsnummer ‹120684 40719›',
  'PAN of the applicant is ‹BKTPM4071K›',
  'आधार संख्या ‹7302 5518 9046›',
  'voter id ‹KTM4071935›',
  'CPF‹40719352800›',
  'SIN ‹407 193 528› 2024',
  'TFN:\n‹407 193 528›',
  'マイナンバーは‹4071 9352 8016›です',
  '주민등록번호는 ‹840612-1407193›입니다',
  'เลขบัตรประชาชน ‹1-4071-93528-01-6›',
  'T.C. Kimlik No: ‹40719352801›',
  "driver's licence ‹MORGA806124KT9AB›",
  'passport ‹KT 4071935› expires 2031-04-02',
];

const UNNAMED = [
  'saved ‹RSSMRA85T10A562S›.',
  'saved ‹111.444.777-35›',
  'saved ‹010190-123M›',
  'saved ‹HEGG560427MVZRRL04›',
  'saved ‹X1234567L›',
  'saved RSSMRA85T10A562T 111.444.777-36 010190-123N HEGG560427MVZRRL05 X1234567M',
];

const HARMLESS = [
  'sin respuesta 407193528',
  'sin 0.40719352',
  'using 407193528, span BKTPM4071K',
  'nie znaleziono 40719352',
  'passport user 40719352',
  'passport 2031-04-02, passport 192.168.140.217',
  'PESEL check for order 84061240719',
  'pesel=ok, rows=84061240719',
  'RFC 40719352',
  'sha512-Qw7rT2xLp9ZkVb4NmH8sYd3KfJ6uGe/abCIE58BGQdXn5Rt0yWq1MzLk8PvS2hJc7FgTa4Ue9Nb==',
];

describe('the detector nationalId', () => {
  it('finds a number in a path that also holds a random id', () => {
    const path = 'GET /users/Xk3Pq9ZrT2mVb7LwYc4NfH8sJd1A/passport/';
    expect(createMasker().text(`${path}C01X00T47`)).to.equal(`${path}*********`);
  });

  const masker = createMasker({ detect: ['nationalId'] });
  hidesMarked(masker, [...NAMED, ...UNNAMED, ...HARMLESS]);
  hidesMarkedData(masker, [
    { aadhaar: '‹7302 5518 9046›', customerPan: '‹BKTPM4071K›', CODICE_FISCALE: '‹RSSMRA85T10A562T›' },
    { numéroFiscal: '‹4071935280164›', passports: ['‹KT4071935›'], 여권번호: '‹M407K1935›' },
    { taxIdUpdatedAt: 1718000000, pan: 'left', sin: 0.40719352, pesel: 'none', rows: '84061240719' },
  ]);

  // In a process of its own, since a registration lasts.
  it("leaves its name to a program's own detector", () => {
    const program = `
      const { createMasker, registerDetector } = require('winston-mask');
      registerDetector('nationalId', { regex: 'n=([a-z]+)' });
      for (const policy of [{ detect: ['nationalId'] }, undefined])
        console.log(createMasker(policy).text('n=ab bsn 407193528'));`;
    expect(execFileSync(process.execPath, ['-e', program], { encoding: 'utf8' })).to.equal(
      'n=** bsn 407193528\nn=ab bsn *********\n',
    );
  });

  it('finds the same once the gates are read by the automaton', () => {
    const warm = createMasker();
    for (let i = 0; i < 300; i++) warm.text(`line ${i}`);
    for (const sample of NAMED)
      expect(warm.text(sample.replace(/[‹›]/g, ''))).to.equal(
        sample.replace(/‹(.*?)›/g, (_, id: string) => '*'.repeat(id.length)),
      );
  });
});

describe('the preset "personal"', () => {
  hidesMarkedData(createMasker({ extends: 'personal' }), [
    { codice_fiscale: '‹unknown›', henkilotunnus: '‹x›', teléfono: '‹x›', Telefono: '‹x›', sin: 'x' },
  ]);
});
