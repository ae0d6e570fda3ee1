import fs from "node:fs";
import { REFERENCE, referencePage } from "./reference-page";

fs.writeFileSync(REFERENCE, referencePage());
