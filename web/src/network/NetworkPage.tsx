import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { Got } from '../api/client';
import { number } from '../format';
import { adjust, choiceIn, href, useRoute } from '../route';
import { gradeNames } from '../scales';
import { Download, Options } from '../ui/Parts';
import { Await, Boundary, Empty } from '../ui/States';
import { AssetTable, sorts } from './AssetTable';
import { NetworkMap } from './NetworkMap';
import { elementsAs, kinds, pagesOf, placesOf, tableOf, totalOf, type Filter } from './queries';

const lists = { all: 'Assets', priority: 'Need attention', overdue: 'Overdue', changed: 'Changed', review: 'Await review' };

type List = keyof typeof lists;

const only = (list: List): Filter => (list === 'all' ? {} : { [list]: true });

export function NetworkPage() {
  const { params } = useRoute();
  const list = choiceIn(params.get('list'), Object.keys(lists) as List[]);
  const chosen: Filter = {
    search: useSettled(params.get('search')) ?? undefined,
    kind: kinds.find(kind => kind === params.get('kind')),
    minGrade: [2, 3, 4, 5].find(grade => `${grade}` === params.get('grade')),
  };
  const filter = { ...chosen, ...only(list) };
  const order = { sort: choiceIn(params.get('sort'), sorts), reverse: params.has('reverse') };
  const assets = useInfiniteQuery(pagesOf({ ...filter, ...order }));
  const [pointed, setPointed] = useState<Got<'AssetState'>>();
  const isFiltered = Object.values(filter).some(value => value !== undefined);
  return (
    <div className="network">
      <h1 className="unseen">Network</h1>
      <div className="totals" role="group" aria-label="Lists">
        {(Object.keys(lists) as List[]).map(each => (
          <Total key={each} list={each} among={chosen} isChosen={each === list} />
        ))}
      </div>
      <div className="card list">
        <Filters filter={{ ...filter, ...order }} />
        <Await query={assets}>
          {({ pages }) =>
            pages[0]?.items.length ? (
              <AssetTable
                assets={pages.flatMap(page => page.items)}
                {...order}
                onPoint={setPointed}
                onMore={assets.hasNextPage && !assets.isFetching ? assets.fetchNextPage : undefined}
              />
            ) : isFiltered ? (
              <Empty title="No asset matches">
                <a href={href('network')}>Clear the filters</a>
              </Empty>
            ) : (
              <Empty title="There are no assets yet">
                <a href={href('surveys')}>Send a survey, a model or an inventory</a>
              </Empty>
            )
          }
        </Await>
      </div>
      <div className="card map">
        <Boundary>
          <NetworkMap filter={filter} pointed={pointed} />
        </Boundary>
      </div>
    </div>
  );
}

/** A text once its typing has paused. */
function useSettled(text: string | null) {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), 250);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

function Total({ list, among, isChosen }: { list: List; among: Filter; isChosen: boolean }) {
  const { data } = useQuery(totalOf({ ...among, ...only(list) }));
  return (
    <button className="card" aria-pressed={isChosen} onClick={() => adjust({ list: list !== 'all' && list })}>
      <strong>{data === undefined ? '–' : number(data)}</strong> {lists[list]}
    </button>
  );
}

function Filters({ filter }: { filter: Filter }) {
  const search = useRoute().params.get('search') ?? '';
  return (
    <div className="filters">
      <label className="search">
        <Search aria-hidden />
        <input
          type="search"
          aria-label="Search"
          placeholder="Name or title"
          value={search}
          maxLength={100}
          onChange={event => adjust({ search: event.target.value })}
        />
      </label>
      <select aria-label="Kind" value={filter.kind ?? ''} onChange={event => adjust({ kind: event.target.value })}>
        <option value="">All kinds</option>
        <Options of={kinds} />
      </select>
      <select aria-label="Condition" value={filter.minGrade ?? ''} onChange={event => adjust({ grade: event.target.value })}>
        <option value="">Any condition</option>
        {[2, 3, 4, 5].map(grade => (
          <option key={grade} value={grade}>
            {grade} {gradeNames[grade - 1]}
            {grade < 5 && ' or worse'}
          </option>
        ))}
      </select>
      <button popoverTarget="network-exports">Export</button>
      <div id="network-exports" popover="auto" className="menu">
        <Download name="assets.csv" fetch={() => tableOf(filter)}>
          This list as CSV
        </Download>
        <Download name="assets.geojson" fetch={() => placesOf(filter)}>
          This list as GeoJSON
        </Download>
        <Download name="elements.csv" fetch={() => elementsAs('csv')}>
          All element conditions as CSV
        </Download>
        <Download name="elements.xml" fetch={() => elementsAs('xml')}>
          All element conditions as XML
        </Download>
      </div>
    </div>
  );
}
