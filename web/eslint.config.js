import js from '@eslint/js';
import hooks from 'eslint-plugin-react-hooks';
import typescript from 'typescript-eslint';

export default [
  { ignores: ['src/api/schema.d.ts'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  {
    plugins: { hooks },
    rules: {
      'hooks/rules-of-hooks': 'error',
      'hooks/exhaustive-deps': 'error',
      // What users have written stays text.
      'no-restricted-syntax': ['error', 'Identifier[name=/^(inner|outer)HTML$|^setHTML$/]', 'JSXAttribute[name.name=/InnerHTML/]'],
    },
  },
  {
    files: ['tests/**', 'schema.js'],
    languageOptions: {
      globals: Object.fromEntries(['process', 'Buffer', 'URL', 'fetch', 'document', 'console'].map(name => [name, false])),
    },
  },
];
