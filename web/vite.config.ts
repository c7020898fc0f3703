import { defineConfig } from 'vite';

export default defineConfig({
  base: './',
  build: {
    outDir: '../artifacts/web',
    emptyOutDir: true,
    // The server embeds one flat folder, and its policy allows nothing inline.
    assetsDir: '',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    // Libraries mark modules for React's servers, which means nothing here.
    rolldownOptions: { onLog: (level, log, print) => log.code !== 'MODULE_LEVEL_DIRECTIVE' && print(level, log) },
    license: { fileName: 'licences.txt' },
  },
  worker: { format: 'es' },
  server: { host: '127.0.0.1', proxy: { '/api': { target: 'http://127.0.0.1:5080', changeOrigin: false } } },
});
