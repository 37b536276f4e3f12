import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// Each layer may import only from those before it.
const layers = [
  'src/linalg',
  'src/problem',
  'src/proof',
  'src/methods',
  'src/paper',
  'src/search',
  'src/criterion',
  'src/formats',
  'src/trace',
  'adapters',
  'cli',
];

// What only the kernel, and the layers that it rests on, may make.
const claims =
  'Claim|CurvatureBound|Enclosure|Examined|FeasiblePoint|Independence|Infeasible|KktLayout|ProvedAnalysis|ProvedConflict|Subsystem|Surroundings|Unbounded';
const aboveKernel = layers.slice(layers.indexOf('src/proof') + 1);

const restrict = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

const libraryRules = layers.slice(0, -1).map((layer, i) => {
  const later = layers.slice(i + 1).map((name) => name.replace('src/', ''));
  const config = restrict(
    [`${layer}/**/*.ts`],
    [
      { regex: `^(\\.\\./)+(src/)?(${later.join('|')})/`, message: `${layer} may import only from earlier layers.` },
      { regex: '^(\\.\\./)+index\\.js$', message: 'The library does not import its own public API.' },
      ...(aboveKernel.includes(layer)
        ? [{ regex: '/proof/(?!index\\.js$)', message: 'The kernel is entered through its index.' }]
        : []),
      ...(layer === 'src/search'
        ? []
        : [{ regex: '/search/(?!index\\.js$)', message: 'The search is entered through its index.' }]),
      { regex: '^node:', message: 'Only cli/ imports from Node.' },
    ],
  );
  config.rules['no-restricted-globals'] = ['error', 'process', 'Buffer'];
  return config;
});

export default defineConfig(
  {
    ignores: [
      'dist',
      'out',
      'assembly',
      'python/qpbound',
      'python/build',
      'src/linalg/machine/{compiled.js,fallback.js,passes.ts}',
    ],
  },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['index.ts', '{src,adapters,cli,python}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['index.ts', '{src,adapters,cli,python/server}/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: { 'import-x/no-cycle': ['error', { ignoreExternal: true }] },
  },
  libraryRules,
  {
    files: aboveKernel.map((layer) => `${layer}/**/*.ts`),
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(TSAsExpression, TSTypeAssertion, TSTypePredicate) > .typeAnnotation Identifier[name=/^(${claims})$/]`,
          message: 'Only src/proof can make a claim.',
        },
        { selector: 'TSAsExpression > TSNeverKeyword', message: 'That would pass for any claim.' },
      ],
    },
  },
  restrict(
    ['cli/**/*.ts'],
    [{ regex: '^(\\.\\./)+(src|adapters)/', message: 'cli/ uses index.ts, as any user would.' }],
  ),
);
