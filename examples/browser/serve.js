// Bundles the page and serves it to this computer only. Usage: node examples/browser/serve.js [PORT]
import { fileURLToPath } from 'node:url';
import { context } from 'esbuild';

const folder = fileURLToPath(new URL('.', import.meta.url));
const bundler = await context({
  absWorkingDir: folder,
  entryPoints: ['main.js'],
  outfile: 'bundle.js',
  bundle: true,
  format: 'esm',
  platform: 'browser',
  write: false,
});

try {
  await bundler.rebuild();
  // Without a port, esbuild takes a free one from 8000 up.
  const port = process.argv[2] === undefined ? undefined : Number(process.argv[2]);
  const server = await bundler.serve({ host: '127.0.0.1', port, servedir: folder });
  console.log(`Open http://127.0.0.1:${server.port}/ and stop with Ctrl-C.`);
} catch (error) {
  console.error(error.errors?.length ? 'The page could not be bundled. Has `npm run build` been run?' : error.message);
  process.exitCode = 1;
  await bundler.dispose();
}
