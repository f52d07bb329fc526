// All that is used of libphonenumber-js. scripts/build.js replaces this module with a bundle of it,
// so that an app does not have to install the whole package.
export {
  type CountryCode,
  getCountryCallingCode,
  isSupportedCountry,
  type PhoneNumber,
  parsePhoneNumberFromString,
} from 'libphonenumber-js/min'
