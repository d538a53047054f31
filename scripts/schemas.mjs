// Writes schemas/ from the built code. A test fails while they are out of date.
import { writeFileSync } from "node:fs";
import { jsonSchemas } from "../dist/cli/json-schemas.js";

for (const [name, schema] of Object.entries(jsonSchemas())) {
  writeFileSync(new URL(`../schemas/${name}`, import.meta.url), `${JSON.stringify(schema, null, 2)}\n`);
}
