export { countrySpecs } from 'ibantools';
