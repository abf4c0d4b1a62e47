script(import.meta.url, manifest, (job) => {
  // control.sps:1  GET FILE='visits.sav'.
  job.run('control.sps:1', getFile('visits.sav'));

  job.transform('control.sps:2', (data) => {
    const id = data.numeric('id');
    const id_lag1 = data.numericLag('id', 1);
    const visit = data.at('control.sps:3').target('visit');
    const visit_lag1 = data.numericLag('visit', 1);
    return (first, end) => {
      let test = 0;
      for (let i = first; i < end; i++) {
        // control.sps:2  DO IF id = LAG(id).
        if ((test = eq(id.valid(i), id_lag1.valid())) === 1) {
          // control.sps:3  COMPUTE visit = LAG(visit) + 1.
          visit.set(i, visit_lag1.valid() + 1);
        }
        // control.sps:4  ELSE.
        else if (test === 0) {
          // control.sps:5  COMPUTE visit = 1.
          visit.values[i] = 1;
        }
      }
    };
  });

  // control.sps:7  VECTOR cost = cost1 TO cost12.
  job.run('control.sps:7', vector('cost', [{ from: 'cost1', to: 'cost12' }]));

  job.transform('control.sps:8', (data) => {
    const month = data.target('month');
    const cost = data.at('control.sps:9').numericVector('cost');
    return (first, end) => {
      for (let i = first; i < end; i++) {
        // control.sps:8  LOOP month = 1 TO 12.
        let n = 1;
        month.set(i, n);
        let monthNow = month.valid(i);
        for (; n <= 12; n++) {
          monthNow = month.update(i, n);
          // control.sps:9  END LOOP IF cost(month) > 500.
          if (!(cost.valid(monthNow, i) <= 500)) break;
        }
      }
    };
  });

  // control.sps:10  SAVE OUTFILE='numbered.sav'.
  job.scan('control.sps:10', save(systemFile('numbered.sav')));

  job.readCases();
});
