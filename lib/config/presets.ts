interface Preset {
  readonly fields: readonly string[];
  readonly detect: readonly string[];
}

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
  ],
  detect: ['jwt', 'bearer', 'privateKey', 'urlCredentials', 'apiKey'],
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

const identifiers = ['email', 'phone', 'ssn', 'chinaId'];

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
  ],
  detect: [...identifiers, 'ipv4', 'ipv6'],
};

const defaults: Preset = {
  fields: [...secrets.fields, ...pci.fields],
  detect: [...secrets.detect, ...pci.detect, ...identifiers],
};

export const PRESETS = { defaults, secrets, pci, personal };
export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
