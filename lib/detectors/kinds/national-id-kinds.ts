// The kinds of identity numbers, with the names that people give them.

export interface IdKind {
  /** Names that mean nothing else. Case, accents and hyphens do not count. */
  readonly names?: string;
  /** Names that are also words, or short for other things. Only the likes of "number is" may follow them. */
  readonly words?: string;
  /** The number in upper case, without its separators. A tax number may start with its country's code, as on an invoice. */
  readonly shape: RegExp;
}

/** Documents differ by country and by year, so this asks only for a code of some length with digits in it. */
const DOCUMENT = /^(?=(?:\D*\d){5}|(?:[A-Z]+\d+){2})[A-Z\d]{7,18}$/;

export const ID_KINDS: Readonly<Record<string, IdKind>> = {
  passport: {
    names: `passport-number passport-no reisepass passnummer pass-nr passeport pasaporte passaporto passaporte paspoort
      paszport paszportu pașaport pasaport cestovní-pas διαβατήριο διαβατηρίου паспорт паспорта पासपोर्ट パスポート 旅券 여권
      护照 護照 หนังสือเดินทาง`,
    // It is also the name of a login library.
    words: 'passport',
    shape: DOCUMENT,
  },
  identityCard: {
    names: `national-id national-identity national-identification identity-card identity-number identity-document
      identification-number identity-code personal-identity personal-id-number personal-code citizen-id government-id
      resident-registration residence-permit residence-card personal-ausweis ausweis aufenthaltstitel carte-d-identité
      carte-identité carte-nationale titre-de-séjour carta-d-identità carta-di-identità carta-identità
      documento-de-identidad documento-nacional cédula identidade cartão-de-cidadão identiteitskaart identiteitsbewijs
      dowód-osobisty dowodu-osobistego numer-dowodu carte-de-identitate občanský-průkaz občanského-průkazu ταυτότητα
      ταυτότητας henkilökortti kimlik emirates-id 在留カード 身分証 신분증 पहचान-पत्र`,
    words: 'id-card personal-id perso npa cni cie dowód id-kort',
    shape: DOCUMENT,
  },
  drivingLicence: {
    names: `driving-licence driving-license driver-licence driver-license driver-s-licence driver-s-license führerschein
      fuehrerschein fahrerlaubnis permis-de-conduire patente-di-guida permiso-de-conducir carnet-de-conducir
      licencia-de-conducir carta-de-condução carteira-de-motorista cnh rijbewijs prawo-jazdy prawa-jazdy körkort kørekort
      førerkort ajokortti permis-de-conducere řidičský-průkaz δίπλωμα-οδήγησης ehliyet 免許証 運転免許 운전면허 ड्राइविंग-लाइसेंस`,
    words: 'patente dl-number dl-no dvla',
    shape: DOCUMENT,
  },
  taxId: {
    names: `tax-id tax-number tax-identification tax-reference taxpayer-id taxpayer-number steuer-id steuernummer steuer-nr
      steueridentifikationsnummer steuerliche-identifikationsnummer numéro-fiscal identificación-fiscal
      identificação-fiscal contribuinte codice-fiscale fiscal-code cod-fiscal vergi-no vergi-numarası 納税者番号`,
    shape: DOCUMENT,
  },
  socialInsurance: {
    names: `social-insurance national-insurance social-security-number health-insurance-number sozialversicherung
      sozialversicherungsnummer rentenversicherung rentenversicherungsnummer versicherungsnummer versichertennummer
      krankenversicherungsnummer krankenversichertennummer sv-nummer sv-nr svn-nr rv-nummer rvnr sécurité-sociale
      numéro-de-sécu assurance-sociale carte-vitale seguridad-social seguro-social segurança-social tessera-sanitaria
      基礎年金番号 保険証`,
    shape: DOCUMENT,
  },
  /** As in "Swedish ID", where "id" alone would say nothing. */
  nationality: {
    words: `german-id french-id italian-id spanish-id polish-id dutch-id swedish-id finnish-id danish-id turkish-id thai-id
      korean-id south-african-id`,
    shape: DOCUMENT,
  },

  austriaSocialInsurance: { names: 'svnr', words: 'vsnr', shape: /^\d{10}$/ },
  belgiumRegister: {
    names: 'rijksregister registre-national numéro-national insz niss',
    shape: /^\d{11}$/,
  },
  bulgariaCivil: { names: 'егн', words: 'egn', shape: /^(?:BG)?\d{10}$/ },
  croatiaPersonal: { words: 'oib', shape: /^(?:HR)?\d{11}$/ },
  czechBirth: { names: 'rodné-číslo rodného-čísla', words: 'birth-number', shape: /^(?:CZ)?\d{9,10}$/ },
  denmarkPersonal: { names: 'cpr-nummer cpr-nr', words: 'cpr', shape: /^\d{10}$/ },
  estoniaPersonal: { names: 'isikukood asmens-kodas personas-kods', shape: /^\d{11}$/ },
  finlandPersonal: {
    names: 'hetu henkilötunnus sotu personbeteckning',
    shape: /^\d{6}[A-FU-Y]?\d{3}[A-Y\d]$/,
  },
  franceSocialInsurance: { words: 'nir insee sécu nss', shape: /^[1-478]\d{5}[\dAB]\d{6}(?:\d\d)?$/ },
  germanyTax: { names: 'identifikationsnummer', words: 'idnr tin', shape: /^\d{11}$/ },
  germanyPension: { names: 'svnr vsnr', shape: /^\d{8}[A-Z]\d{3}$/ },
  germanyHealth: { names: 'kvnr egk gesundheitskarte krankenkasse', shape: /^[A-Z]\d{9}$/ },
  greeceSocialInsurance: { names: 'amka αμκα', shape: /^\d{11}$/ },
  greeceTax: { names: 'αφμ', words: 'afm', shape: /^(?:EL|GR)?\d{9}$/ },
  hungaryPersonal: { names: 'taj-szám adóazonosító személyi-szám', shape: /^\d{9,11}$/ },
  irelandPersonal: { names: 'ppsn personal-public-service', words: 'pps', shape: /^\d{7}[A-W][A-Z]?$/ },
  italyTax: { words: 'cod-fisc', shape: /^(?:IT)?[A-Z]{6}\d\d[A-Z]\d\d[A-Z][A-Z\d]{3}[A-Z]$/ },
  netherlandsCitizen: { names: 'burgerservicenummer sofinummer', words: 'bsn', shape: /^\d{8,9}$/ },
  norwayBirth: { names: 'fødselsnummer foedselsnummer personnummer', words: 'fnr', shape: /^\d{11}$/ },
  polandPersonal: { names: 'pesel', shape: /^\d{11}$/ },
  polandTax: { words: 'nip', shape: /^(?:PL)?\d{10}$/ },
  portugalTax: { words: 'nif', shape: /^(?:PT)?\d{9}$/ },
  romaniaPersonal: { names: 'cod-numeric-personal', words: 'cnp', shape: /^(?:RO)?\d{13}$/ },
  russiaInsurance: { names: 'снилс snils', shape: /^\d{11}$/ },
  russiaTax: { names: 'инн', words: 'inn', shape: /^\d{12}$/ },
  spainPersonal: { words: 'dni d.n.i nif n.i.f nie n.i.e', shape: /^(?:ES)?(?:[KLMXYZ]\d{7}|\d{7,8})[A-Z]$/ },
  swedenPersonal: {
    names: 'personnummer samordningsnummer person-nr',
    words: 'pnr',
    shape: /^(?:18|19|20)?\d{10}$/,
  },
  switzerlandInsurance: { names: 'ahv avs', shape: /^756\d{10}$/ },
  turkeyPersonal: { names: 'tckn nüfus-cüzdanı', words: 'tc-no', shape: /^\d{11}$/ },
  ukInsurance: { words: 'nino ni-number ni-no', shape: /^[A-Z]{2}\d{6}[A-Z]?$/ },
  ukHealth: { names: 'nhs national-health-service', words: 'chi-number', shape: /^\d{10}$/ },
  ukTax: { names: 'unique-taxpayer-reference', words: 'utr', shape: /^\d{10}$/ },

  argentinaPersonal: { words: 'dni', shape: /^\d{7,8}$/ },
  argentinaTax: { words: 'cuil cuit', shape: /^\d{11}$/ },
  brazilTax: { names: 'cpf c.p.f cadastro-de-pessoas-físicas', shape: /^\d{11}$/ },
  brazilRegister: { names: 'registro-geral', words: 'rg', shape: /^\d{7,8}[\dX]$/ },
  brazilInsurance: { words: 'pis pasep nis', shape: /^\d{11}$/ },
  canadaInsurance: { words: 'sin nas', shape: /^\d{9}$/ },
  chilePersonal: { words: 'rut', shape: /^\d{7,8}[\dK]$/ },
  mexicoPersonal: { names: 'curp', shape: /^[A-Z]{4}\d{6}[A-Z]{6}[A-Z\d]\d$/ },
  mexicoTax: { words: 'rfc', shape: /^(?:MX)?[A-Z]{4}\d{6}[A-Z\d]{3}$/ },
  mexicoInsurance: { words: 'nss imss', shape: /^\d{11}$/ },

  australiaTax: { names: 'tfn tax-file', shape: /^\d{8,9}$/ },
  australiaHealth: { names: 'medicare', shape: /^[2-6]\d{9,10}$/ },
  hongKongPersonal: { names: 'hkid', shape: /^[A-Z]{1,2}\d{6}[\dA]?$/ },
  indiaAadhaar: { names: 'aadhaar aadhar adhaar adhar uidai आधार', shape: /^\d{12}(?:\d{4})?$/ },
  indiaTax: { names: 'permanent-account pancard पैन', words: 'pan', shape: /^[A-Z]{5}\d{4}[A-Z]$/ },
  indiaVoter: { names: 'voter elector मतदाता', words: 'epic', shape: /^[A-Z]{3}\d{7}$/ },
  indonesiaPersonal: { words: 'nik ktp', shape: /^\d{16}$/ },
  japanPersonal: { names: 'マイナンバー 個人番号', words: 'my-number individual-number', shape: /^\d{12}$/ },
  koreaResident: {
    names: '주민등록 주민번호 외국인등록 외국인번호 foreigner-registration alien-registration',
    words: 'rrn frn',
    shape: /^\d\d[01]\d[0-3]\d{8}$/,
  },
  malaysiaPersonal: { names: 'mykad nric', shape: /^\d{12}$/ },
  newZealandTax: { words: 'ird', shape: /^\d{8,9}$/ },
  nigeriaPersonal: { names: 'nimc', words: 'nin bvn', shape: /^\d{11}$/ },
  pakistanPersonal: { names: 'cnic', shape: /^\d{13}$/ },
  philippinesPersonal: { names: 'philhealth philsys', words: 'umid tin', shape: /^\d{12}$/ },
  singaporePersonal: { names: 'nric', words: 'fin', shape: /^[STFGM]\d{7}[A-Z]$/ },
  southAfricaPersonal: {
    names: 'identiteitsnommer',
    words: 'id-number sa-id rsa-id',
    shape: /^\d\d[01]\d[0-3]\d{5}[012][89]\d$/,
  },
  taiwanPersonal: { names: '身分證 身份證', shape: /^[A-Z][1289]\d{8}$/ },
  thailandPersonal: { names: 'tnin บัตรประชาชน ประจำตัวประชาชน ปชช', shape: /^\d{13}$/ },
};
