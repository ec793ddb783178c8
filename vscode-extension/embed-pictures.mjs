// Copies a README with its pictures inside it. VS Code shows no other local pictures on an
// extension's page.
//   usage: node embed-pictures.mjs FROM TO
import { readFileSync, writeFileSync } from "node:fs";
import { argv } from "node:process";

const [from, to] = argv.slice(2);
const embedded = readFileSync(from, "utf8").replace(
  /(?<=\]\()[\w/-]+\.png(?=\))/g,
  (picture) => `data:image/png;base64,${readFileSync(picture, "base64")}`,
);
writeFileSync(to, embedded);
