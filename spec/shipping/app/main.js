console.log(JSON.stringify(require('./lines').lines()));
