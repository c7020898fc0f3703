import { useQuery } from '@tanstack/react-query';
import { lazy, Suspense, useEffect } from 'react';
import { CallerContext, signOut, type Caller } from './access/caller';
import { SignIn } from './access/SignIn';
import { api, answer } from './api/client';
import { sentence } from './format';
import { ReviewPage } from './review/ReviewPage';
import { href, useRoute } from './route';
import { SchedulesPage } from './surveys/SchedulesPage';
import { SurveysPage } from './surveys/SurveysPage';
import logo from './ui/logo.svg';
import { Await, Boundary, Empty, Loading } from './ui/States';

// Each brings a large library.
const NetworkPage = lazy(async () => ({ default: (await import('./network/NetworkPage')).NetworkPage }));
const AssetPage = lazy(async () => ({ default: (await import('./asset/AssetPage')).AssetPage }));

const pages = new Map([
  ['network', <NetworkPage />],
  ['review', <ReviewPage />],
  ['surveys', <SurveysPage />],
  ['schedules', <SchedulesPage />],
]);

export function App() {
  const me = useQuery({ queryKey: ['me'], queryFn: () => answer(api.GET('/api/v1/me')) });
  return <Await query={me}>{({ caller }) => (caller ? <Shell caller={caller} /> : <SignIn />)}</Await>;
}

function Shell({ caller }: { caller: Caller }) {
  const { page, params } = useRoute();
  const name = page === 'asset' ? params.get('name') : null;
  useEffect(() => {
    document.title = `${name ?? sentence(page)} · InfraTwin`;
  }, [name, page]);
  const unknown = (
    <Empty title="There is no such page">
      <a href={href('network')}>Go to the network</a>
    </Empty>
  );
  return (
    <CallerContext value={caller}>
      <header className="bar">
        <a className="brand" href={href('network')} title={`Version ${caller.version}`}>
          <img src={logo} alt="" />
          InfraTwin
        </a>
        <nav aria-label="Pages">
          {[...pages.keys()].map(each => (
            <a key={each} href={href(each)} aria-current={each === page ? 'page' : undefined}>
              {sentence(each)}
            </a>
          ))}
        </nav>
        <span className="who">
          {caller.name} · {caller.role}
        </span>
        {caller.isSignedIn && <button onClick={signOut}>Sign out</button>}
      </header>
      <main>
        <Boundary key={`${page} ${name}`}>
          <Suspense fallback={<Loading />}>{name ? <AssetPage name={name} /> : (pages.get(page) ?? unknown)}</Suspense>
        </Boundary>
      </main>
    </CallerContext>
  );
}
