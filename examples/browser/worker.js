// Takes files, and answers with { share } as it reads, then { html, warnings } or { error }.

import { qcReport, qualityControl } from "@seqs/bio/stats";

self.onmessage = async ({ data: files }) => {
  const total = files.reduce((sum, file) => sum + file.size, 0) || 1;
  const results = [];
  const warnings = [];
  let done = 0;
  try {
    for (const file of files) {
      const result = await qualityControl(file, {
        name: file.name,
        onProgress: ({ bytes }) => self.postMessage({ share: (done + bytes) / total }),
        onWarning: ({ message }) => warnings.push(message),
      });
      results.push({ file: file.name, ...result });
      done += file.size;
    }
    self.postMessage({ html: await qcReport(results), warnings });
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
