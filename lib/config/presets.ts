import { type NameHint, SECRET_HINTS } from '../detectors/names/hints';

export interface Preset {
  readonly fields: readonly string[];
  readonly detect: readonly string[];
  readonly hints?: readonly NameHint[];
  /** It knows the values of the process's secret variables. */
  readonly readsEnvironment?: boolean;
}

/** "Password" in other languages, and the one-time code of Chinese services. */
const TRANSLATIONS = `
  密码 密碼 口令 密钥 验证码 驗證碼 パスワード 暗証番号 비밀번호 пароль contraseña contrasena senha motDePasse passwort kennwort
  wachtwoord hasło haslo lösenord losenord passord adgangskode salasana şifre sifre parola heslo jelszó mậtKhẩu
  पासवर्ड รหัสผ่าน סיסמה كلمةالمرور
`;

const secrets: Preset = {
  fields: [
    ...[
      '*password',
      '*passwords',
      '*passwd',
      '*pwd',
      '*passphrase',
      '*passcode',
      'pass',
      'dbPass',
      'smtpPass',
      'userPass',
    ],
    ...['*passwordHash', 'passwordConfirm', 'passwordConfirmation', 'password1', 'password2'],
    ...['*secret', 'secrets', '*token', 'credential', 'credentials', '*authorization', '*cookie', '*cookies'],
    ...[
      '*apiKey',
      '*apiKeys',
      '*accessKey',
      '*secretKey',
      '*privateKey',
      '*signingKey',
      '*encryptionKey',
      '*masterKey',
      'accountKey',
    ],
    ...['jwt', 'otp', 'totp', 'jsessionid', 'phpsessid'],
    ...TRANSLATIONS.trim()
      .split(/\s+/)
      .map((word) => `*${word}`),
  ],
  detect: ['jwt', 'bearer', 'privateKey', 'urlCredentials', 'apiKey', 'passwordHash'],
  hints: SECRET_HINTS,
};

const pci: Preset = {
  fields: [
    '*cvv',
    '*cvv2',
    '*cvc',
    '*cvc2',
    '*securityCode',
    '*cardNumber',
    '*cardNo',
    'ccNumber',
    'creditCard',
    'pin',
    'cardPin',
    'pinBlock',
    'track1',
    'track2',
    'trackData',
  ],
  detect: ['creditCard', 'iban'],
};

const identifiers = ['email', 'phone', 'ssn', 'chinaId', 'nationalId'];

/** The names of identity numbers in other countries. Those that are also words, such as `sin`, are left to the detector. */
const LOCAL_IDS = `
  aadhaar aadhaarNumber aadhar aadharNumber panCard voterId nationalIdNumber nationalInsuranceNumber niNumber nhsNumber
  socialInsuranceNumber taxFileNumber tfn medicareNumber identityCard passportNo drivingLicence drivingLicense
  driversLicence steuerId steuernummer steueridentifikationsnummer sozialversicherungsnummer rentenversicherungsnummer
  krankenversichertennummer personalausweis personalausweisnummer ausweisnummer reisepass reisepassnummer passnummer
  führerscheinnummer numéroDeSécuritéSociale numéroSécuritéSociale numéroFiscal passeport codiceFiscale passaporto dni
  pasaporte passaporte cpf curp pesel burgerservicenummer paspoort rijksregisternummer personnummer fødselsnummer fodselsnummer
  cprNummer henkilötunnus hetu rodnéČíslo amka ppsn ahvNummer tckn tcKimlikNo nric マイナンバー 個人番号 旅券番号 주민등록번호
  여권번호 आधार
`;

const LOCAL_PHONES = `
  telefon telefonnummer handynummer mobilnummer rufnummer téléphone numéroDeTéléphone teléfono móvil cellulare telefone
  celular telemóvel telefoon telefoonnummer numerTelefonu puhelin puhelinnumero τηλέφωνο телефон 電話番号 携帯番号 전화번호
  휴대폰번호 फ़ोन फोन मोबाइल
`;

/** Each name as it is written, and without its accents. */
const inBothSpellings = (names: string): string[] => [
  ...new Set(`${names} ${names.replace(/[À-ž]/g, (letter) => letter.normalize('NFD')[0])}`.match(/\S+/g)),
];

const personal: Preset = {
  fields: [
    ...[
      'firstName',
      'lastName',
      'middleName',
      'fullName',
      'givenName',
      'familyName',
      'surname',
      'dateOfBirth',
      'birthDate',
      'birthday',
      'dob',
    ],
    ...['*email', '*emailAddress', 'phone', '*phoneNumber', 'mobile', 'telephone'],
    ...[
      'address',
      'street',
      'streetAddress',
      'homeAddress',
      'billingAddress',
      'shippingAddress',
      'postalCode',
      'postcode',
      'zipCode',
    ],
    ...[
      'ssn',
      'socialSecurityNumber',
      'taxId',
      'nationalId',
      'idCard',
      'passport',
      'passportNumber',
      'driversLicense',
    ],
    ...inBothSpellings(LOCAL_IDS + LOCAL_PHONES),
  ],
  detect: [...identifiers, 'ipv4', 'ipv6'],
};

const defaults: Preset = {
  fields: [...secrets.fields, ...pci.fields],
  detect: [...secrets.detect, ...pci.detect, ...identifiers],
  hints: secrets.hints,
};

const environment: Preset = { fields: [], detect: [], readsEnvironment: true };

export const PRESETS = { defaults, secrets, pci, personal, environment };
export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
