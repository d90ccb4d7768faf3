export { openDefinitionFile, writeOwnDomain } from "./actions";
export { Workshop } from "./Workshop";
