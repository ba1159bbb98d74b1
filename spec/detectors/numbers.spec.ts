// The numbers are invented, and the samples are model-labelled.
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../support/marked';

describe('"phone" in other languages', () => {
  const masker = createMasker();
  hidesMarked(masker, [
    'Telefonnummer: ‹030 90182047›',
    'Meine Handynummer ist ‹0151 90182047›',
    'tél. ‹01 99 00 41 72›',
    'el móvil del cliente es ‹612 040 719›',
    'cellulare=‹3204071935›',
    'celular ‹(11) 94071-9352›',
    '電話番号は‹0340719352›です',
    '전화번호 ‹01040719352›',
    'फ़ोन ‹94071 93528›',
    'telefon id 40719352',
    'Automobil 40719352',
  ]);
  hidesMarkedData(masker, [
    { telefoonnummer: '‹0640719352›', numeroTelefono: '‹3204071935›', größe: '40719352' },
  ]);
});

describe('digits in a hyphenated name', () => {
  const masker = createMasker();
  hidesMarked(masker, [
    'restarted api-202-608-1407',
    'sent INV-2024-555-0142, INV-536-22-8726 and Invoice-202-608-1407',
    'backup-13812345678 shard-eu-4111-1111-1111-1111 order-11010519491231002X',
    'tel-‹202-608-1407› telefon-‹202-608-1407› ssn-‹536-22-8726› card-‹4111111111111111›',
    'user-‹13812345678›',
    'Smith-‹202-608-1407›',
    'api-‹(202) 608-1407›',
    'scan-‹11010519491231002X›',
  ]);
  hidesMarkedData(masker, [{ pod: 'api-202-608-1407' }]);
});
