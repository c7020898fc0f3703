import { useInfiniteQuery } from '@tanstack/react-query';
import { useMay } from '../access/caller';
import { count, sentence } from '../format';
import { pagesOf } from '../network/queries';
import { href } from '../route';
import { Await, Empty } from '../ui/States';
import { Queue } from './Queue';

export function ReviewPage() {
  // By name, so that nothing moves under the pointer as items are settled.
  const query = useInfiniteQuery(pagesOf({ review: true, sort: 'name' }, 10));
  const mayChange = useMay('surveyor');
  return (
    <div className="page">
      <h1>Review</h1>
      <p className="quiet">
        Doubtful stretches, and defects that nobody has judged.
        {mayChange ? ' Each decision can be withdrawn.' : ' Deciding takes the surveyor role.'}
      </p>
      <Await query={query}>
        {({ pages }) =>
          pages[0]?.items.length ? (
            pages
              .flatMap(page => page.items)
              .map(({ name, kind, revision, toReview }) => (
                <section key={name} className="card" aria-label={name}>
                  <div className="spread">
                    <h2>
                      <a href={href('asset', { name, tab: 'review' })}>{name}</a>
                    </h2>
                    <small>
                      {sentence(kind)} · {count(toReview, 'item')}
                    </small>
                  </div>
                  <Queue of={{ name, number: revision }} mayChange={mayChange} />
                </section>
              ))
          ) : (
            <div className="card">
              <Empty title="Nothing awaits review">New doubts and findings show here as surveys arrive.</Empty>
            </div>
          )
        }
      </Await>
      {query.hasNextPage && (
        <button className="more" onClick={() => query.fetchNextPage()}>
          Show more assets
        </button>
      )}
    </div>
  );
}
