import assert from "node:assert/strict";
import { RecentNames } from "../../vcf/_validate/recent_names.ts";

Deno.test("RecentNames knows a name 65,536 others later, and takes no new one for old", () => {
  const names = new RecentNames();
  const repeated = [];
  for (let i = 0; i < 300_000; i++) if (names.repeats(`rs${i}`)) repeated.push(i);
  assert.deepEqual(repeated, []);
  assert.equal(names.repeats(`rs${299_999 - 65_536}`), true);
  assert.equal(names.repeats("rs0"), false);
});
