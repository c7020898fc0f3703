import { useMay } from '../access/caller';
import { bytes, count, number, plain } from '../format';
import { useKept } from '../kept';
import { href } from '../route';
import { Paged } from '../ui/Paged';
import { Empty, Failure } from '../ui/States';
import { dismiss, isUnderWay, send, surveys, transfers, type Transfer } from './deliveries';
import { DeliveryForm } from './DeliveryForm';
import { SurveyProgress } from './SurveyProgress';

export function SurveysPage() {
  const [sending, sent] = [useKept(transfers), useKept(surveys)];
  return (
    <div className="page">
      <h1>Surveys</h1>
      {useMay('surveyor') ? (
        <DeliveryForm />
      ) : (
        <div className="card">
          <Empty title="Your role can only read">Sending files takes the surveyor role.</Empty>
        </div>
      )}
      {sending.length + sent.length > 0 && <h2>Sent from this browser</h2>}
      {sending.map(transfer => (
        <TransferCard key={transfer.key} transfer={transfer} />
      ))}
      {sent.map(({ id, asset, started }) => (
        <section key={id + started} className="card" aria-label={asset}>
          <SurveyProgress
            id={id}
            title={asset}
            started={started}
            onDismiss={() => surveys.change(all => all.filter(each => each.id !== id))}
          />
        </section>
      ))}
    </div>
  );
}

function TransferCard({ transfer }: { transfer: Transfer }) {
  const { delivery, sent, total, error, imported, inventory } = transfer;
  const title = delivery.purpose === 'inventory' ? delivery.files[0]!.name : delivery.asset;
  return (
    <section className="card" aria-label={title}>
      <div className="spread">
        <h3>{title}</h3>
        {(!isUnderWay(transfer) || sent < total) && (
          <button onClick={() => dismiss(transfer)}>{isUnderWay(transfer) ? 'Stop' : 'Dismiss'}</button>
        )}
      </div>
      {isUnderWay(transfer) && (
        <label className="field">
          <span>{sent < total ? `Uploading: ${bytes(sent)} of ${bytes(total)}` : 'Reading the files'}</span>
          <progress max={total} value={sent < total ? sent : undefined} />
        </label>
      )}
      <Failure
        error={error}
        retry={() => {
          dismiss(transfer);
          void send(delivery);
        }}
      />
      {imported && (
        <p>
          It is revision {imported.number}. <a href={href('asset', { name: delivery.asset })}>Open the model</a>
        </p>
      )}
      {[...(imported?.warnings ?? []), ...(inventory?.warnings ?? [])].map(warning => (
        <p key={warning} className="warning">
          {plain(warning)}
        </p>
      ))}
      {inventory && (
        <>
          <p>
            Read as {inventory.format}: {count(inventory.added, 'new asset')}, {number(inventory.updated)} updated and{' '}
            {number(inventory.unchanged)} unchanged. <a href={href('network')}>See the network</a>
          </p>
          {(
            [
              ['skipped', inventory.skipped],
              ['taken in part', inventory.doubts],
            ] as const
          ).map(
            ([what, rows]) =>
              rows.length > 0 && (
                <details key={what}>
                  <summary>
                    {count(rows.length, 'row')} {what}
                  </summary>
                  <Paged of={rows}>
                    {shown =>
                      shown.map((each, i) => (
                        <p key={i}>
                          Row {each.row}
                          {each.asset && `, ${each.asset}`}: {each.reason}
                        </p>
                      ))
                    }
                  </Paged>
                </details>
              ),
          )}
        </>
      )}
    </section>
  );
}
