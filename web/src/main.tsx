import '@fontsource-variable/inter/wght.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/pages.css';
import './styles/asset.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { answers } from './api/answers';
import { App } from './App';

createRoot(document.getElementById('portal')!).render(
  <QueryClientProvider client={answers}>
    <App />
  </QueryClientProvider>,
);
