import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import * as ask from '../api/revision';
import { useGoTo, useTint, useView } from '../asset/view';
import { capital } from '../format';
import { grades } from '../scales';
import { Paged } from '../ui/Paged';
import { Grade, Legend, Section } from '../ui/Parts';
import { Condition } from './Condition';
import { Forecast } from './Forecast';
import { Override } from './Override';

/** It colours the model by its elements' grades. */
export function ConditionPanel({ isToday }: { isToday: boolean }) {
  const { of, mayChange, model } = useView();
  const [asked, goTo] = [isToday ? undefined : of, useGoTo()];
  const elements = useQuery(ask.condition(of.name, asked)).data?.elements;
  useTint(
    useMemo(() => {
      const rated = new Map(elements?.map(element => [element.id, element.grade]));
      const ids = rated.size ? model?.file.pieces.filter(piece => piece.state !== 'defect').map(piece => piece.id) : [];
      return new Map(ids?.map(id => [id, grades.colour(rated.get(id) ?? 0)]));
    }, [elements, model]),
  );
  return (
    <>
      <Condition name={of.name} of={asked}>
        {!!elements?.length && (
          <Section title="Elements, the worst first">
            <Legend scale={grades} />
            <Paged of={elements.toSorted((a, b) => (b.grade ?? 0) - (a.grade ?? 0))} step={5}>
              {shown => (
                <ul className="rows">
                  {shown.map(({ id, name, grade, basis }) => (
                    <li key={id}>
                      <button className="row" onClick={() => goTo.object(id)}>
                        <span>
                          {name}
                          <small>{capital(basis)}</small>
                        </span>
                        <Grade grade={grade} />
                      </button>
                    </li>
                  ))}
                </ul>
              )}
            </Paged>
          </Section>
        )}
        {mayChange && <Override name={of.name} elements={elements} />}
      </Condition>
      {isToday && <Forecast name={of.name} />}
    </>
  );
}
