// The content security policy, which lets the page reach no other origin.

type Sources = { script: string; style: string; worker: string; connect: string };

function policyTag({ script, style, worker, connect }: Sources) {
  const policy = [
    "default-src 'none'",
    `script-src ${script} 'wasm-unsafe-eval'`,
    `worker-src ${worker}`,
    `connect-src ${connect}`,
    `style-src ${style}`,
    "img-src 'self' data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />`;
}

/** The character set must stay within a file's first kilobyte, so the policy follows it. */
export function withPolicy(html: string, sources: Sources) {
  return html.replace(/<meta charset[^>]*>/, (charset) => `${charset}\n    ${policyTag(sources)}`);
}
