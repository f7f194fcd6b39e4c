//! `data D (params) : κ = c : T | …`, and the names that it defines.

use crate::cdle::context::Sort;
use crate::cdle::kernel::Declaration;
use crate::cdle::syntax::{Data, Name, Passing};
use crate::cdle::{Elaborator, Judged};

impl Elaborator<'_> {
    pub(in crate::cdle) fn declare_data(&mut self, data: &Data) -> Judged<()> {
        let name = data.name;
        let (context, own) = self.assume_parameters(&data.parameters)?;
        let kind = self.check_is_kind(&context, &data.kind)?;
        let (mut inner, itself) = self.assume(&context, name.symbol, kind);
        inner.declaring = (!own.is_empty()).then_some(itself.value);
        let mut constructors = Vec::new();
        for (name, expr) in &data.constructors {
            let ty = self.check_type(&inner, expr)?;
            constructors.push((self.text(name.symbol).to_owned(), expr.span, ty));
        }
        let of_module = self.namespace.parameters();
        let declaration = Declaration {
            name: self.text(name.symbol).to_owned(),
            parameters: of_module.iter().chain(&own).map(|it| it.variable).collect(),
            relevant: (of_module.iter().map(|it| it.passing == Passing::Relevant)).collect(),
            itself,
            constructors,
        };
        let datatype = self.kernel(name.span).declare(&declaration)?;

        let [is_type, is, to] = self.witness_names(name);
        self.bind_constant(name, Sort::Type, datatype.head);
        self.bind_constant(is_type, Sort::Type, datatype.witness);
        self.bind_constant(is, Sort::Term, datatype.axioms[0]);
        self.bind_constant(to, Sort::Term, datatype.axioms[1]);
        for (position, &(name, _)) in data.constructors.iter().enumerate() {
            self.define_constructor(name, &datatype, position, &own)?;
        }
        Ok(())
    }

    /// `Is/D`, `is/D` and `to/D`
    pub(in crate::cdle) fn witness_names(&mut self, datatype: Name) -> [Name; 3] {
        ["Is", "is", "to"].map(|prefix| self.generated_name(prefix, datatype))
    }

    /// `Type/r`, `isType/r` and `r`
    pub(in crate::cdle) fn recursion_names(&mut self, function: Name) -> [Name; 3] {
        let [family, witness] = ["Type", "isType"].map(|it| self.generated_name(it, function));
        [family, witness, function]
    }

    fn generated_name(&mut self, prefix: &str, name: Name) -> Name {
        let text = [prefix, "/", self.text(name.symbol)].concat();
        Name {
            symbol: self.session.graph.symbol(&text),
            ..name
        }
    }
}
