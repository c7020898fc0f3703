import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { answer, api } from '../api/client';
import { bytes, count, today } from '../format';
import { Field, Form, type Entries } from '../ui/Form';
import { Paged } from '../ui/Paged';
import { purposes, send, type Purpose } from './deliveries';
import { DropZone } from './DropZone';

const uses = { send: 'Send', trajectory: 'Trajectory', skip: 'Leave out' };

interface Chosen {
  file: File;
  use: keyof typeof uses;
}

const isScan = (file: File) => /\.(las|laz|e57|ply|pcd|obj|pts)$/i.test(file.name);

/** A guess from the names, which the user can change. */
function guess({ name }: File, all: File[]): Chosen['use'] {
  const isOnlyTable = /\.csv$/i.test(name) && all.some(isScan) && all.filter(file => /traj|\.csv$/i.test(file.name)).length === 1;
  return /traj|sbet|\.gpx$/i.test(name) || isOnlyTable ? 'trajectory' : /\.(pdf|docx?|md|html?|ini|db|log)$/i.test(name) ? 'skip' : 'send';
}

export function DeliveryForm() {
  const [chosen, setChosen] = useState<Chosen[]>([]);
  const [said, setSaid] = useState<Purpose>();
  const [asset, setAsset] = useState('');
  const known = useQuery({
    queryKey: ['network', 'names', asset],
    queryFn: () => answer(api.GET('/api/v1/query', { params: { query: { search: asset.trim() || undefined, limit: 20 } } })),
    enabled: chosen.length > 0,
  }).data?.items;
  const existing = known?.find(each => each.name === asset.trim());

  // Only what is sure is filled in: a railway sent as a road would be a wrong model.
  const isModel = chosen.some(({ file }) => /\.ifc(zip)?$/i.test(file.name));
  const purpose =
    said ??
    (isModel
      ? 'model'
      : existing && existing.kind !== 'bridge' && chosen.some(({ file }) => isScan(file))
        ? (existing.kind as Purpose)
        : undefined);
  const isCorridor = purpose === 'road' || purpose === 'rail';
  const used = (use: Chosen['use']) => chosen.filter(each => each.use === use).map(each => each.file);
  const fault =
    used('send').length === 0
      ? 'Choose at least one file to send.'
      : isCorridor && used('trajectory').length > 1
        ? 'A survey has one trajectory. Leave out the others.'
        : purpose === 'inventory' && used('send').length > 1
          ? 'Send one inventory at a time.'
          : undefined;

  function add(added: File[]) {
    const all = [...chosen.map(each => each.file), ...added];
    setChosen([...chosen, ...added.map(file => ({ file, use: guess(file, all) }))]);
  }

  function clear() {
    setChosen([]);
    setSaid(undefined);
    setAsset('');
  }

  function mutate(form: Entries) {
    const [date, crs, inspector, alignment, kind] = ['date', 'crs', 'inspector', 'alignment', 'kind'].map(form.text);
    const trajectory = isCorridor ? used('trajectory')[0] : undefined;
    void send({
      purpose: purpose!,
      alignment,
      kind,
      asset: asset.trim(),
      files: used('send'),
      trajectory,
      date,
      crs,
      inspector,
      replace: form.has('replace'),
    });
    clear();
  }

  return (
    <div className="card">
      <DropZone onFiles={add} />
      {chosen.length > 0 && (
        <Form
          change={{ mutate, isPending: false, error: fault ? new Error(fault) : null }}
          isReady={!fault}
          onCancel={clear}
          submit={`Send ${count(used('send').length + (isCorridor ? used('trajectory').length : 0), 'file')}`}
        >
          <Paged of={chosen} step={12}>
            {shown => (
              <ul className="rows">
                {shown.map(({ file, use }, i) => (
                  <li key={i} className="item">
                    <span>
                      {file.name}
                      <small>{bytes(file.size)}</small>
                    </span>
                    <select
                      aria-label={`Use of ${file.name}`}
                      value={use}
                      onChange={event => setChosen(chosen.with(i, { file, use: event.target.value as Chosen['use'] }))}
                    >
                      {Object.entries(uses).map(([value, label]) => (
                        <option key={value} value={value}>
                          {label}
                        </option>
                      ))}
                    </select>
                  </li>
                ))}
              </ul>
            )}
          </Paged>
          <div className="pair">
            <Field label="These files are">
              <select required value={purpose ?? ''} onChange={event => setSaid(event.target.value as Purpose)}>
                <option value="" disabled>
                  Choose…
                </option>
                {Object.entries(purposes).map(([value, label]) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            </Field>
            {purpose !== 'inventory' && (
              <Field label="Asset" hint={existing ? 'It gains a revision.' : 'A new name makes a new asset.'}>
                <input list="known-assets" required maxLength={100} value={asset} onChange={event => setAsset(event.target.value)} />
                <datalist id="known-assets">
                  {known?.map(({ name }) => (
                    <option key={name} value={name} />
                  ))}
                </datalist>
              </Field>
            )}
            {purpose !== 'model' && (
              <Field label="Date" hint="If the files do not say.">
                <input name="date" type="date" max={today()} />
              </Field>
            )}
            <Field label="Coordinate system" hint="If the files do not say, such as EPSG:25832.">
              <input name="crs" />
            </Field>
            {purpose === 'model' && (
              <>
                <Field label="Alignment" hint="Its name, if the file has several.">
                  <input name="alignment" />
                </Field>
                <Field label="Take it as">
                  <select name="kind">
                    <option value="">What the file suggests</option>
                    <option value="bridge">A bridge's model</option>
                    <option value="road">A road's alignment</option>
                    <option value="rail">A railway's alignment</option>
                  </select>
                </Field>
              </>
            )}
            {purpose === 'inspection' && (
              <Field label="Inspector">
                <input name="inspector" />
              </Field>
            )}
          </div>
          {isCorridor && (
            <label className="check">
              <input name="replace" type="checkbox" />
              Start the model afresh, rather than update it
            </label>
          )}
        </Form>
      )}
    </div>
  );
}
