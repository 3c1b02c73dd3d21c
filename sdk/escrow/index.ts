export { CONSENT_TYPES, type ConsentParams, escrowDomain, signConsent, type SignedConsent } from "./consent";
export { checkResolvers, type ResolverCheck } from "./resolvers";
