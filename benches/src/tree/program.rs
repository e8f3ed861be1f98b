//! Makes a random program, the same on every run.

use super::Token::{self, *};

struct Writer {
    random: fastrand::Rng,
    tokens: Vec<Token>,
}

pub fn random(least_tokens: usize) -> Vec<Token> {
    let mut writer = Writer { random: fastrand::Rng::with_seed(1), tokens: Vec::new() };
    while writer.tokens.len() < least_tokens {
        writer.statement(3);
    }
    writer.tokens
}

impl Writer {
    fn put(&mut self, tokens: &[Token]) -> &mut Self {
        self.tokens.extend(tokens);
        self
    }

    fn statement(&mut self, depth: u32) -> &mut Self {
        let name = Name(self.random.u32(..100));
        match self.random.u32(..if depth == 0 { 7 } else { 10 }) {
            0..4 => self.put(&[Let, name, Assign]).sum(2).put(&[Semicolon]),
            4..6 => self.sum(2).put(&[Semicolon]),
            6 => self.put(&[Return]).sum(2).put(&[Semicolon]),
            7 => self.put(&[If]).test().block(depth),
            8 => self.put(&[If]).test().block(depth).put(&[Else]).block(depth),
            _ => self.put(&[While]).test().block(depth),
        }
    }

    fn block(&mut self, depth: u32) -> &mut Self {
        self.put(&[Begin]);
        for _ in 0..self.random.u32(1..5) {
            self.statement(depth - 1);
        }
        self.put(&[End])
    }

    fn test(&mut self) -> &mut Self {
        self.sum(1).put(&[Less]).sum(1)
    }

    fn sum(&mut self, depth: u32) -> &mut Self {
        while self.random.u32(..3) == 0 {
            let operator = [Plus, Minus, Star, Slash][self.random.usize(..4)];
            self.operand(depth).put(&[operator]);
        }
        self.operand(depth)
    }

    fn operand(&mut self, depth: u32) -> &mut Self {
        let value = self.random.u32(..100);
        match self.random.u32(..if depth == 0 { 6 } else { 10 }) {
            0..4 => self.put(&[Name(value)]),
            4..6 => self.put(&[Number(value)]),
            6 => self.put(&[Minus]).operand(depth - 1),
            7 => self.put(&[Open]).sum(depth - 1).put(&[Close]),
            8 => self.put(&[Name(value), Open]).sum(depth - 1).put(&[Close]),
            _ => self.put(&[Name(value), Open]).sum(depth - 1).put(&[Comma]).sum(0).put(&[Close]),
        }
    }
}
